import { join } from 'node:path';
import { Cache } from 'partita/cache';
import { dynamic, hasEnvPlaceholder } from 'partita/config';
import { ContainerError, service, taggedLocator } from 'partita/dependency-injection';
import { messageOf } from 'partita/support';
import { z } from 'zod';
import { CachePoolClearCommand } from '../../Command/CachePoolClearCommand.ts';
import { CachePoolListCommand } from '../../Command/CachePoolListCommand.ts';
import { CachePoolPruneCommand } from '../../Command/CachePoolPruneCommand.ts';
import { argumentNameOf, defaultSeed } from '../naming.ts';
import { defineSection } from '../Section.ts';

const APP_POOL = 'cache.app';

const dsn = z.string().superRefine((text, context) => {
  try {
    // A new pool has not touched its store yet.
    void (hasEnvPlaceholder(text) || new Cache(text, { directory: '.' }));
  } catch (error) {
    context.addIssue({ code: 'custom', message: messageOf(error) });
  }
});

const settings = {
  default_lifetime: dynamic(z.number().positive()).optional().describe('Seconds. By default entries do not expire.'),
  max_wait: dynamic(z.number().nonnegative())
    .optional()
    .describe("The seconds that get() waits for another caller's computation. The default is 30."),
};

const pool = z.object({ dsn: dsn.optional().describe('By default that of cache.app.'), ...settings });

export default defineSection({
  keys: {
    cache: z.object({
      app: dsn.default('file://').describe('The DSN of cache.app.'),
      prefix_seed: z.string().min(1).optional().describe('Keeps applications apart on one server.'),
      directory: z.string().optional().describe('Where "file://" pools are. By default var/pools/<environment>.'),
      ...settings,
      pools: z
        .record(z.string().regex(/^[A-Za-z][\w.-]*$/), z.union([z.null(), dsn, pool]))
        .default({})
        .describe('Further pools by service id: each a DSN or a map.'),
    }),
  },
  load({ cache: config }, container) {
    const environment = container.getParameter<string>('kernel.environment');
    const directory = config.directory ?? join(container.getParameter('kernel.var_dir'), 'pools', environment);
    const seed = config.prefix_seed ?? defaultSeed(container);
    const named = new Map<string, string>();
    for (const [id, value] of Object.entries({ [APP_POOL]: null, ...config.pools })) {
      const own: z.output<typeof pool> = typeof value === 'string' ? { dsn: value } : (value ?? {});
      const options = {
        namespace: `${seed}.${id}`,
        directory: `${directory}/${id}`,
        defaultTtl: own.default_lifetime ?? config.default_lifetime,
        maxWait: own.max_wait ?? config.max_wait,
        logger: service('logger'),
      };
      const argument = argumentNameOf(id);
      if (named.has(argument)) {
        const message = `The cache pools "${named.get(argument)}" and "${id}" would both be the argument "${argument}". Rename one.`;
        throw new ContainerError('invalid_definition', message);
      }
      named.set(argument, id);
      container
        .register(id, Cache)
        .setArguments([own.dsn ?? config.app, options])
        .setPublic(id === APP_POOL)
        .addTag('cache.pool');
      container.setAlias(`${container.idOf(Cache)} $${argument}`, id);
    }
    container.setAlias(Cache, APP_POOL);

    const pools = taggedLocator('cache.pool');
    container.register('console.command.cache_pool_list', CachePoolListCommand).setArguments([pools]);
    container.register('console.command.cache_pool_clear', CachePoolClearCommand).setArguments([pools]);
    container.register('console.command.cache_pool_prune', CachePoolPruneCommand).setArguments([pools]);
  },
});
