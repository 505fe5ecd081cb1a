import { fileURLToPath } from 'node:url';
import { service, serviceLocator, taggedLocator } from 'partita/dependency-injection';
import { z } from 'zod';
import { DebugFormCommand } from '../../Command/DebugFormCommand.ts';
import { Forms } from '../../Controller/Forms.ts';
import { ForgottenCheckListener } from '../../EventListener/ForgottenCheckListener.ts';
import { defineSection } from '../Section.ts';

const TRANSLATIONS = fileURLToPath(new URL('../../Resources/form-translations', import.meta.url));

export default defineSection({
  keys: {
    csrf_protection: z.boolean().default(true).describe('Whether there are CSRF tokens at all. They need sessions.'),
    form: z.object({
      csrf_protection: z.object({
        enabled: z.boolean().default(true).describe('Whether forms have a token unless they say otherwise.'),
        field_name: z
          .string()
          .regex(/^\w[\w:-]*$/, 'use letters, digits, "_", "-" and ":"')
          .default('_token'),
      }),
    }),
  },
  load(config, container) {
    const { enabled, field_name: fieldName } = config.form.csrf_protection;
    if (config.csrf_protection) {
      container
        .register('csrf.token_manager', 'partita/form#CsrfTokenManager')
        .setArguments([service('request_stack')]);
      container.setAlias('partita/form#CsrfTokenManager', 'csrf.token_manager');
    }
    container.register('forgotten_check_listener', ForgottenCheckListener);
    const csrf = service('csrf.token_manager', { optional: true });
    container
      .register('form.factory', 'partita/form#FormFactory')
      .addArgument({
        types: taggedLocator('form.type'),
        extensions: taggedLocator('form.type_extension'),
        guessers: taggedLocator('form.type_guesser'),
        translator: service('translator'),
        validator: service('validator'),
        csrf,
        defaults: { csrf_protection: enabled, csrf_field_name: fieldName },
      })
      .addTag('translation.directory', { path: TRANSLATIONS });
    container.setAlias('partita/form#FormFactory', 'form.factory');
    container
      .register('controller.forms', Forms)
      .addArgument(serviceLocator({ factory: service('form.factory'), csrf }));
    container.register('console.command.debug_form', DebugFormCommand);

    container.registerForAutoconfiguration('partita/form#AbstractType').addTag('form.type');
    container.registerForAutoconfiguration('partita/form#AbstractTypeExtension').addTag('form.type_extension');
    container.registerForAutoconfiguration('partita/form#TypeGuesserInterface').addTag('form.type_guesser');
  },
});
