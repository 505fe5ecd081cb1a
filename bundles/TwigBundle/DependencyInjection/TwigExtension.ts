import { findFiles } from 'partita/config';
import {
  classValue,
  type ContainerBuilder,
  Extension,
  param,
  Reference,
  service,
  serviceClosure,
  serviceLocator,
} from 'partita/dependency-injection';
import { importModule } from 'partita/support';
import { ChainLoader, Environment } from 'partita/twig';
import type { z } from 'zod';
import { AppVariable } from '../AppVariable.ts';
import { AsTwigFilter, AsTwigFunction, AsTwigTest } from '../attributes.ts';
import { BundleLoader } from '../BundleLoader.ts';
import { DebugTwigCommand } from '../Command/DebugTwigCommand.ts';
import { LintTwigCommand } from '../Command/LintTwigCommand.ts';
import { EnvironmentFactory } from '../EnvironmentFactory.ts';
import { ErrorPageRenderer } from '../ErrorPageRenderer.ts';
import { AssetFunctions } from '../Extension/AssetFunctions.ts';
import { FragmentFunctions } from '../Extension/FragmentFunctions.ts';
import { ServiceCallables } from '../Extension/ServiceCallables.ts';
import { UrlFunctions } from '../Extension/UrlFunctions.ts';
import { TemplateWarmer } from '../TemplateWarmer.ts';
import { CONFIGURATION, type TwigConfig } from './configuration.ts';
import { findTemplateFolders } from './findTemplateFolders.ts';
import { ServiceCallablesPass } from './ServiceCallablesPass.ts';
import { weakestFirst } from './weakestFirst.ts';

/** A file in `integrations/`, which connects Twig with one component. Its `keys` join the config under `twig`. */
interface Integration {
  readonly default: (container: ContainerBuilder, config: never) => void;
  readonly keys?: z.ZodRawShape;
}

const files = findFiles('integrations', import.meta.dirname).filter((file) => /(?<!\.d)\.[jt]s$/.test(file));
const integrations = (await Promise.all(files.map((file) => importModule(file)))) as unknown as Integration[];

function serviceIdOf(value: unknown): Reference['id'] | undefined {
  if (value instanceof Reference) {
    return value.id;
  }
  return typeof value === 'string' && /^@[^@]/.test(value) ? value.slice(1) : undefined;
}

export class TwigExtension extends Extension<TwigConfig> {
  override schema = CONFIGURATION.extend(Object.assign({}, ...integrations.map(({ keys }) => keys)) as object);

  override load(config: TwigConfig, container: ContainerBuilder): void {
    container.resources
      .addGlob('integrations', import.meta.dirname)
      .forEach((file) => container.resources.addFile(file));
    this.registerLoader(config, container);
    this.registerEnvironment(config, container);
    this.registerExtensionPoints(container);

    container.register('twig.functions.url', UrlFunctions);
    container.register('twig.functions.asset', AssetFunctions).addArgument(service('assets'));
    container.register('twig.functions.fragment', FragmentFunctions);
    container
      .register('twig.error_page_renderer', ErrorPageRenderer)
      .setArguments([service('twig.loader'), serviceClosure('twig')]);
    if (config.cache) {
      container.register('twig.template_warmer', TemplateWarmer);
    }
    container.register('console.command.debug_twig', DebugTwigCommand).addArgument(service('twig.loader.filesystem'));
    container.register('console.command.lint_twig', LintTwigCommand);
    integrations.forEach((integration) => integration.default(container, config as never));
  }

  private registerLoader(config: TwigConfig, container: ContainerBuilder): void {
    container
      .register('twig.loader.filesystem', BundleLoader)
      .setArguments(findTemplateFolders(config, container))
      .addTag('twig.loader');
    container.register('twig.loader', ChainLoader);
    container.addCompilerPass(() => {
      const ids = new Set(container.findTagged('twig.loader').map(({ id }) => id));
      ids.delete('twig.loader');
      container.getDefinition('twig.loader').setArguments([[...ids].map((id) => service(id))]);
    }, -100);
  }

  private registerEnvironment(config: TwigConfig, container: ContainerBuilder): void {
    const debug = container.getParameter<boolean>('kernel.debug');
    const globals = Object.entries(config.globals).map(([name, value]) => ({ name, value, id: serviceIdOf(value) }));
    const values = globals
      .filter(({ id }) => id === undefined)
      .map(({ name, value }) => [name, typeof value === 'string' ? value.replace(/^@@/, '@') : value]);
    const services = globals.flatMap(({ name, id }) => (id === undefined ? [] : [[name, serviceClosure(id)]]));
    const { decimals, decimal_point: decimalPoint, thousands_separator: thousandsSeparator } = config.number_format;
    const options = {
      debug: config.debug ?? debug,
      strictVariables: config.strict_variables ?? debug,
      autoReload: config.auto_reload ?? debug,
      autoescape: config.autoescape,
      cache: config.cache ? service('kernel.compiled_cache') : undefined,
      globals: { app: service('twig.app_variable'), ...Object.fromEntries(values) },
      constants: { ...Object.fromEntries(config.classes.map((name) => [name, classValue(name)])), ...config.constants },
      timezone: config.date.timezone,
      dateFormat: config.date.format,
      intervalFormat: config.date.interval_format,
      numberFormat: { decimals, decimalPoint, thousandsSeparator },
    };
    const security = serviceLocator({ security: service('security', { optional: true }) });
    container.register('twig.app_variable', AppVariable).setArguments([param('kernel.environment'), debug, security]);
    container
      .register('twig.factory', EnvironmentFactory)
      .setArguments([service('translator', { optional: true }), param('kernel.default_locale')])
      .addTag('logger', { channel: 'twig' });
    container
      .register('twig', Environment)
      .setFactory([service('twig.factory'), 'create'])
      .setArguments([service('twig.loader'), options, Object.fromEntries(services)])
      .setPublic();
    container.setAlias(Environment, 'twig', { public: true });
  }

  private registerExtensionPoints(container: ContainerBuilder): void {
    container.registerForAutoconfiguration('partita/twig#TwigExtensionInterface').addTag('twig.extension');
    container.registerForAutoconfiguration('partita/twig#LoaderInterface').addTag('twig.loader');
    container.register('twig.extension.services', ServiceCallables);
    for (const [kind, attribute] of Object.entries({
      filter: AsTwigFilter,
      function: AsTwigFunction,
      test: AsTwigTest,
    })) {
      container.registerAttributeForAutoconfiguration(attribute, (definition, { value, member }) => {
        definition.addTag(`twig.${kind}`, {
          alias: value.name,
          method: member,
          is_safe: value.isSafe,
          pre_escape: value.preEscape,
          needs_context: value.needsContext,
          needs_environment: value.needsEnvironment,
        });
      });
    }
    container.addCompilerPass(new ServiceCallablesPass(), -100);
    // By calls, so that an extension may itself depend on `twig`.
    container.addCompilerPass(() => {
      const ids = new Set(weakestFirst(container.findTagged('twig.extension')).map(({ id }) => id));
      ids.forEach((id) => container.getDefinition('twig').addMethodCall('addExtension', [service(id)]));
    }, -100);
  }
}
