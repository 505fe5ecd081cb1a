import { join } from 'node:path';
import { dynamic, hasEnvPlaceholder } from 'partita/config';
import { param, service } from 'partita/dependency-injection';
import { createSessionStore, SessionManager } from 'partita/http-foundation';
import { messageOf } from 'partita/support';
import { z } from 'zod';
import { SessionPruneCommand } from '../../Command/SessionPruneCommand.ts';
import { SessionArgumentResolver } from '../../Controller/SessionArgumentResolver.ts';
import { SessionListener } from '../../EventListener/SessionListener.ts';
import { defaultSeed } from '../naming.ts';
import { defineSection } from '../Section.ts';

const dsn = z.string().superRefine((text, context) => {
  try {
    // A new store has not touched its folder or server yet.
    void (hasEnvPlaceholder(text) || createSessionStore(text));
  } catch (error) {
    context.addIssue({ code: 'custom', message: messageOf(error) });
  }
});

const name = z
  .string()
  .refine((text) => hasEnvPlaceholder(text) || /^[\w.-]+$/.test(text), 'use letters, digits, "_", "." and "-"');

const session = z
  .object({
    enabled: z.boolean().default(true),
    dsn: dsn.optional().describe('file:// (the default, var/sessions/<environment>), redis://host or memory://.'),
    store: z.string().optional().describe('The id of a service that implements SessionStoreInterface.'),
    lifetime: dynamic(z.int().positive()).default(86_400).describe('Seconds that an unused session is kept.'),
    gc_interval: dynamic(z.int().min(0))
      .default(3600)
      .describe('Seconds between removals of expired sessions; 0 for never.'),
    name: name.default('session').describe('The name of the cookie.'),
    cookie_lifetime: dynamic(z.int().min(0)).default(0).describe('Seconds; 0 for until the browser closes.'),
    cookie_path: z.string().default('/'),
    cookie_domain: z.string().optional(),
    cookie_secure: z
      .union([z.literal('auto'), dynamic(z.boolean())])
      .default('auto')
      .describe('"auto" sets Secure on HTTPS requests.'),
    cookie_httponly: dynamic(z.boolean()).default(true),
    cookie_samesite: z.enum(['lax', 'strict', 'none']).default('lax'),
  })
  .refine((config) => config.dsn === undefined || config.store === undefined, 'give either "dsn" or "store", not both');

export default defineSection({
  keys: { session },
  load({ session: config }, container) {
    if (!config.enabled) {
      return;
    }
    if (config.store === undefined) {
      const environment = container.getParameter<string>('kernel.environment');
      const directory = join(container.getParameter('kernel.var_dir'), 'sessions', environment);
      const options = { directory, baseDir: container.projectDir, prefix: `${defaultSeed(container)}:session:` };
      // The second is for records that outlive sessions, and so must escape their garbage collection.
      for (const [id, subfolder] of Object.entries({ 'session.store': '', 'session.lasting_store': 'lasting' })) {
        container
          .register(id)
          .setFactory('partita/http-foundation#createSessionStore')
          .setArguments([config.dsn ?? 'file://', { ...options, subfolder }]);
      }
    } else {
      container.setAlias('session.store', config.store);
    }
    container.register('session.manager', SessionManager).setArguments([
      service('session.store'),
      {
        name: config.name,
        lifetime: config.lifetime,
        gcInterval: config.gc_interval,
        cookie: {
          maxAge: config.cookie_lifetime,
          path: config.cookie_path,
          domain: config.cookie_domain,
          secure: config.cookie_secure === 'auto' ? undefined : config.cookie_secure,
          httpOnly: config.cookie_httponly,
          sameSite: config.cookie_samesite,
        },
      },
    ]);
    container
      .register('session_listener', SessionListener)
      .setArguments([service('session.manager'), service('logger'), param('kernel.debug')]);
    container.register('argument_resolver.session', SessionArgumentResolver);
    container.register('console.command.session_prune', SessionPruneCommand);

    const sessionKey = container.reflector.reflect('partita/http-foundation#Session').key;
    const advice = 'A service serves every visitor. Inject RequestStack, and read its "session" when you need it.';
    container.explainMissingService('session', advice);
    container.addAutowireResolver(({ type }) => {
      if (type.kind === 'class' && type.key === sessionKey) {
        throw new Error(advice);
      }
    });
  },
});
