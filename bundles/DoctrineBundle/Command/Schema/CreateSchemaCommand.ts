import { type Command, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { SchemaTools } from '../../Schema/SchemaTools.ts';
import { countOf, dumpSql, EM } from './common.ts';

export class CreateSchemaCommand implements Command {
  static readonly definition = defineCommand({
    name: 'doctrine:schema:create',
    description: 'Create the tables of the mapped entities',
    options: {
      em: EM,
      dumpSql: { type: 'boolean', description: 'Print the SQL, and run it only with --force' },
      force: { type: 'boolean', short: 'f', description: 'Run the SQL that --dump-sql prints' },
    },
  });

  constructor(private readonly tools: SchemaTools) {}

  async execute(input: InputOf<typeof CreateSchemaCommand>, io: ConsoleIO): Promise<void> {
    const tool = this.tools.get(input.em);
    const plan = await tool.planCreate();
    if (input.dumpSql) {
      dumpSql(plan, io);
    }
    if (input.force || !input.dumpSql) {
      await plan.apply();
      (input.dumpSql ? io.stderr : io).success(`Created ${countOf(tool.mappedTables, 'table')}.`);
    }
  }
}
