import { classValue, type ContainerBuilder, service, serviceClosure } from 'partita/dependency-injection';
import { messageOf } from 'partita/support';
import { z } from 'zod';

import { ClearQueryCacheCommand } from '../../Command/ClearQueryCacheCommand.ts';
import { ClearResultCacheCommand } from '../../Command/ClearResultCacheCommand.ts';
import { RunDqlCommand } from '../../Command/RunDqlCommand.ts';

import { configError } from '../configPlaces.ts';
import { defineSection } from '../Section.ts';

const APP_POOL = 'cache.app';

const FUNCTION_KEYS = ['string_functions', 'numeric_functions', 'datetime_functions'] as const;

const functions = z
  .record(z.string().regex(/^[A-Za-z_]\w*$/, 'a function name has letters, digits and underscores'), z.string())
  .default({})
  .describe('By name: a class that extends FunctionNode, or an exported function that makes one.');

function functionSource(container: ContainerBuilder, source: string, path: string[]): unknown {
  const { reflector } = container;
  const info = reflector.find(source);
  if (info !== undefined && !reflector.isSubtype(info, 'partita/orm#FunctionNode')) {
    throw configError(container, path, `${source} does not extend FunctionNode.`);
  }
  try {
    return classValue(info === undefined ? reflector.locateExport(source) : source);
  } catch (error) {
    throw configError(container, path, messageOf(error));
  }
}

export default defineSection({
  keys: {
    manager: {
      dql: z
        .object({
          string_functions: functions,
          numeric_functions: functions,
          datetime_functions: functions,
          strict: z.boolean().default(false).describe('Accepts only the DQL that Doctrine accepts.'),
        })
        .prefault({}),
      default_query_hints: z
        .object({
          refresh: z.boolean().default(false).describe('Rows overwrite managed entities and their unflushed changes.'),
          read_only: z
            .boolean()
            .default(false)
            .describe('Changes to the entities that a query loads are never flushed.'),
          include_meta_columns: z
            .boolean()
            .default(false)
            .describe('Array and scalar results have the foreign key columns.'),
        })
        .prefault({})
        .describe('The hints that every query starts with.'),
      query_cache_size: z.int().min(1).default(1000).describe('How many compiled queries each process keeps.'),
      result_cache_pool: z.string().optional().describe('The cache pool for results. By default cache.app.'),
    },
  },
  load({ managers }, container) {
    for (const { name, config, options } of managers) {
      const classLoader = `doctrine.orm.${name}_query_class_loader`;
      container
        .register(classLoader)
        .setFactory('DoctrineBundle\\createClassLoader')
        .setArguments([name, service('kernel.compiled_cache'), serviceClosure('kernel.reflector')]);
      const path = ['orm', 'entity_managers', name];
      const { refresh, read_only: readOnly, include_meta_columns: includeMetaColumns } = config.default_query_hints;
      const sources = FUNCTION_KEYS.flatMap((key) =>
        Object.entries(config.dql[key]).map(([called, source]) => [
          called,
          functionSource(container, source, [...path, 'dql', key, called]),
        ]),
      );
      const dql: Record<string, unknown> = {
        functions: Object.fromEntries(sources),
        strict: config.dql.strict,
        defaultHints: { refresh, readOnly, includeMetaColumns },
        queryCacheSize: config.query_cache_size,
        loadClass: service(classLoader),
      };
      options.dql = dql;
      // The pools are known only when every extension has been loaded.
      container.addCompilerPass(() => {
        const pool = config.result_cache_pool ?? APP_POOL;
        if (container.has(pool)) {
          dql.resultCache = serviceClosure(pool);
        } else if (config.result_cache_pool !== undefined) {
          const problem = `There is no cache pool "${pool}". Define it under framework.cache.pools.`;
          throw configError(container, [...path, 'result_cache_pool'], problem);
        }
      }, 1000);
    }
    container.register('console.command.doctrine_query_dql', RunDqlCommand);
    container.register('console.command.doctrine_clear_query_cache', ClearQueryCacheCommand);
    container.register('console.command.doctrine_clear_result_cache', ClearResultCacheCommand);
  },
});
