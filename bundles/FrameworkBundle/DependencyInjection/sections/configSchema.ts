import { ConfigSchemaWarmer } from '../../CacheWarmer/ConfigSchemaWarmer.ts';
import { ConfigDumpSchemaCommand } from '../../Command/ConfigDumpSchemaCommand.ts';
import { defineSection } from '../Section.ts';

export default defineSection({
  keys: {},
  load(_config, container) {
    container.register('console.command.config_dump_schema', ConfigDumpSchemaCommand);
    // Tests often run with fewer bundles, whose keys an editor would then mark as unknown.
    if (container.getParameter('kernel.debug') && container.getParameter('kernel.environment') !== 'test') {
      container.register('config.schema_warmer', ConfigSchemaWarmer).addTag('kernel.cache_warmer', { required: true });
    }
  },
});
