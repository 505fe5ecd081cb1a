import { CreateSchemaCommand } from '../../Command/Schema/CreateSchemaCommand.ts';
import { defineSection } from '../Section.ts';

export default defineSection({
  keys: {},
  load(_config, container) {
    container.register('console.command.doctrine_schema_create', CreateSchemaCommand);
  },
});
