import { join, resolve } from 'node:path';
import { hasEnvPlaceholder } from 'partita/config';
import { type ContainerBuilder, ContainerError, param, service, taggedIterator } from 'partita/dependency-injection';
import { CatalogueFiles, Translator } from 'partita/translation';
import { z } from 'zod';
import { DebugTranslationCommand } from '../../Command/DebugTranslationCommand.ts';
import { LintXliffCommand } from '../../Command/LintXliffCommand.ts';
import { TranslationExtractCommand } from '../../Command/TranslationExtractCommand.ts';
import { LocaleListener } from '../../Translation/LocaleListener.ts';
import { TranslationSources } from '../../Translation/TranslationSources.ts';
import { TypeScriptExtractor } from '../../Translation/TypeScriptExtractor.ts';
import { TranslationPass } from '../Compiler/TranslationPass.ts';
import { defineSection } from '../Section.ts';

const locale = z
  .string()
  .refine(
    (text) => hasEnvPlaceholder(text) || /^[a-z]{2,3}([_-][a-z\d]+)*$/i.test(text),
    'expected a locale, such as fr or pt_BR',
  );

function registerCommands(container: ContainerBuilder): void {
  container
    .registerForAutoconfiguration('partita/translation#MessageExtractorInterface')
    .addTag('translation.extractor');
  container.register('translator.extractor.typescript', TypeScriptExtractor);
  container.register('translator.sources', TranslationSources).setArguments([taggedIterator('translation.extractor')]);
  container.register('console.command.debug_translation', DebugTranslationCommand);
  container.register('console.command.translation_extract', TranslationExtractCommand);
  container.register('console.command.lint_xliff', LintXliffCommand);
}

export default defineSection({
  keys: {
    enabled_locales: z
      .array(locale)
      .default([])
      .describe('The locales that visitors can get, beside the default. Empty allows any.'),
    set_locale_from_session: z
      .boolean()
      .default(false)
      .describe("Whether the session's _locale applies when the route has none."),
    set_locale_from_accept_language: z
      .boolean()
      .default(false)
      .describe('Whether Accept-Language chooses among enabled_locales.'),
    set_content_language_from_locale: z
      .boolean()
      .default(false)
      .describe('Whether responses get a Content-Language header.'),
    translator: z.object({
      fallbacks: z
        .union([locale, z.array(locale)])
        .optional()
        .describe('By default the default_locale.'),
      default_path: z
        .string()
        .optional()
        .describe("The application's catalogues. By default app/Resources/translations."),
      paths: z
        .array(z.string())
        .default([])
        .describe('Further folders, which win over bundles but not over default_path.'),
    }),
  },
  load(config, container) {
    const { fallbacks, default_path: defaultPath, paths } = config.translator;
    const defaultLocale = param('kernel.default_locale');
    const appDirectories = [
      ...paths,
      defaultPath ?? join(container.getParameter('kernel.app_dir'), 'Resources/translations'),
    ];
    container.addCompilerPass(
      new TranslationPass(appDirectories.map((path) => resolve(container.projectDir, path))),
      -50,
    );
    container
      .register('translator.files', CatalogueFiles)
      .setArgument(1, { cache: service('kernel.compiled_cache'), refresh: param('kernel.debug') })
      .addTag('kernel.cache_warmer');
    container
      .register('translator', Translator)
      .setPublic()
      .addArgument({
        defaultLocale,
        fallbacks: [fallbacks ?? defaultLocale].flat(),
        files: service('translator.files'),
        requests: service('request_stack'),
      });
    container.setAlias(Translator, 'translator');
    container.setParameter('kernel.enabled_locales', config.enabled_locales);
    registerCommands(container);

    const options = {
      enabled: config.enabled_locales.length === 0 ? [] : [defaultLocale, ...config.enabled_locales],
      fromSession: config.set_locale_from_session,
      fromAcceptLanguage: config.set_locale_from_accept_language,
      setsContentLanguage: config.set_content_language_from_locale,
    };
    if (options.fromAcceptLanguage && options.enabled.length === 0) {
      const message =
        'framework.set_locale_from_accept_language needs locales to choose from. Add "enabled_locales: [en, fr]".';
      throw new ContainerError('invalid_definition', message);
    }
    if (options.enabled.length > 0 || options.fromSession || options.setsContentLanguage) {
      container.register('locale_listener', LocaleListener).addArgument(options);
    }
  },
});
