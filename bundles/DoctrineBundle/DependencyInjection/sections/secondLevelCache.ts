import { join } from 'node:path';
import { dynamic } from 'partita/config';
import { service, serviceClosure } from 'partita/dependency-injection';
import { z } from 'zod';
import { ClearCollectionRegionCommand } from '../../Command/SecondLevelCache/ClearCollectionRegionCommand.ts';
import { ClearEntityRegionCommand } from '../../Command/SecondLevelCache/ClearEntityRegionCommand.ts';
import { ClearQueryRegionCommand } from '../../Command/SecondLevelCache/ClearQueryRegionCommand.ts';
import { configError } from '../configPlaces.ts';
import { defineSection } from '../Section.ts';

const APP_POOL = 'cache.app';

const driver = z.union([z.string(), z.object({ type: z.literal('pool').optional(), pool: z.string() })]).optional();
const lifetime = dynamic(z.number().nonnegative()).optional();
const lockLifetime = dynamic(z.number().positive()).optional();

const region = z.object({
  cache_driver: driver.describe('The cache pool for its entries. By default the main one.'),
  lifetime: lifetime.describe('Seconds; 0 has no end. By default region_lifetime.'),
  lock_lifetime: lockLifetime.describe('Seconds. By default region_lock_lifetime.'),
});

const settings = z.object({
  enabled: z.boolean().default(true),
  region_cache_driver: driver.describe('The main cache pool, which all processes must share. By default cache.app.'),
  region_lifetime: lifetime.describe('Seconds; 0 has no end. The default is 3600.'),
  region_lock_lifetime: lockLifetime.describe('The seconds that the lock of a dead process lasts. The default is 60.'),
  require_lock: z.boolean().default(false).describe('Rolls a write back when the main pool is down.'),
  log_enabled: z.boolean().default(false).describe('Logs each hit, miss and put.'),
  regions: z.record(z.string(), region.nullable()).default({}),
});

export default defineSection({
  keys: {
    manager: {
      second_level_cache: z
        .union([z.boolean(), z.null(), settings])
        .default(false)
        .describe('Shares what is mapped with @Cache between requests: true, or a map of settings.'),
    },
  },
  load({ managers }, container) {
    for (const { name, config, options } of managers) {
      const given = config.second_level_cache;
      const cache = typeof given === 'boolean' || given === null ? settings.parse({ enabled: given ?? true }) : given;
      if (!cache.enabled) {
        continue;
      }
      const poolAt = (chosen: NonNullable<z.output<typeof driver>>, ...path: string[]): unknown => {
        const id = typeof chosen === 'string' ? chosen : chosen.pool;
        // The pools are known only when every extension has been loaded.
        container.addCompilerPass(() => {
          if (!container.has(id)) {
            const problem = `There is no cache pool "${id}". Define it under framework.cache.pools.`;
            throw configError(container, ['orm', 'entity_managers', name, 'second_level_cache', ...path], problem);
          }
        }, 1000);
        return serviceClosure(id);
      };
      const regions = Object.entries(cache.regions).map(([called, own]) => [
        called,
        {
          pool: own?.cache_driver && poolAt(own.cache_driver, 'regions', called, 'cache_driver'),
          lifetime: own?.lifetime,
          lockLifetime: own?.lock_lifetime,
        },
      ]);
      options.secondLevelCache = {
        pool: poolAt(cache.region_cache_driver ?? APP_POOL, 'region_cache_driver'),
        lifetime: cache.region_lifetime,
        lockLifetime: cache.region_lock_lifetime,
        requireLock: cache.require_lock,
        outageFile: join(container.getParameter('kernel.var_dir'), 'second-level-cache.outages'),
        regions: Object.fromEntries(regions),
        logger: cache.log_enabled ? service('logger') : undefined,
      };
    }
    container.register('console.command.doctrine_clear_entity_region', ClearEntityRegionCommand);
    container.register('console.command.doctrine_clear_collection_region', ClearCollectionRegionCommand);
    container.register('console.command.doctrine_clear_query_region', ClearQueryRegionCommand);
  },
});
