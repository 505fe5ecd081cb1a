import { service, serviceClosure, taggedIterator } from 'partita/dependency-injection';
import { messageOf } from 'partita/support';
import { z } from 'zod';
import { CreateDatabaseCommand } from '../../Command/Schema/CreateDatabaseCommand.ts';
import { CreateSchemaCommand } from '../../Command/Schema/CreateSchemaCommand.ts';
import { DropDatabaseCommand } from '../../Command/Schema/DropDatabaseCommand.ts';
import { DropSchemaCommand } from '../../Command/Schema/DropSchemaCommand.ts';
import { LoadFixturesCommand } from '../../Command/Schema/LoadFixturesCommand.ts';
import { UpdateSchemaCommand } from '../../Command/Schema/UpdateSchemaCommand.ts';
import { ValidateSchemaCommand } from '../../Command/Schema/ValidateSchemaCommand.ts';
import { FixtureLoader } from '../../Fixtures/FixtureLoader.ts';
import { SchemaInspector } from '../../Schema/SchemaInspector.ts';
import { SchemaTools } from '../../Schema/SchemaTools.ts';
import { configError } from '../configPlaces.ts';
import { defineSection } from '../Section.ts';

const COMMANDS = {
  database_create: CreateDatabaseCommand,
  database_drop: DropDatabaseCommand,
  schema_create: CreateSchemaCommand,
  schema_update: UpdateSchemaCommand,
  schema_drop: DropSchemaCommand,
  fixtures_load: LoadFixturesCommand,
};

/** With delimiters, as Doctrine has it, or without. */
function parsePattern(text: string): { source: string; flags: string } {
  const [, , body = text, modifiers = ''] = /^([~/#])(.*)\1(i?)$/s.exec(text) ?? [];
  const { source, flags } = new RegExp(body, modifiers);
  return { source, flags };
}

export default defineSection({
  keys: {
    connection: {
      schema_filter: z
        .string()
        .optional()
        .describe('A pattern. --complete drops an unmapped table only when its name matches.'),
    },
  },
  load({ connections, managers }, container) {
    const filters = connections.flatMap(({ name, config: { schema_filter: pattern } }) => {
      try {
        return pattern === undefined ? [] : [[name, parsePattern(pattern)]];
      } catch (error) {
        throw configError(container, ['dbal', 'connections', name, 'schema_filter'], messageOf(error));
      }
    });
    const tools = container
      .register('doctrine.schema_tools', SchemaTools)
      .setArgument('$filters', Object.fromEntries(filters));
    container.setAlias(SchemaTools, 'doctrine.schema_tools');
    container.addCompilerPass(() => {
      const tables = container.findTagged('doctrine.reserved_table').map(({ attributes }) => String(attributes.table));
      tools.setArgument('$reserved', tables);
    });
    const parts = managers.map(({ name, connection }) => [
      name,
      {
        compiler: serviceClosure(`doctrine.orm.${name}_metadata.compiler`),
        connection: service(`doctrine.dbal.${connection}_connection`),
      },
    ]);
    container
      .register('doctrine.schema_inspector', SchemaInspector)
      .setArguments([serviceClosure('doctrine.schema_tools'), Object.fromEntries(parts)])
      .setPublic();
    container
      .register('console.command.doctrine_schema_validate', ValidateSchemaCommand)
      .setArguments([serviceClosure('doctrine.schema_inspector')]);

    container.registerForAutoconfiguration('partita/doctrine-bundle#Fixture').addTag('doctrine.fixture.orm');
    container
      .register('doctrine.fixtures.loader', FixtureLoader)
      .setArgument('$fixtures', taggedIterator('doctrine.fixture.orm'))
      .setPublic();
    container.setAlias(FixtureLoader, 'doctrine.fixtures.loader', { public: true });
    for (const [name, command] of Object.entries(COMMANDS)) {
      container.register(`console.command.doctrine_${name}`, command);
    }
  },
});
