import { Command, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { SchemaTools } from '../../Schema/SchemaTools.ts';
import { agrees, DUMP_SQL, dumpSql, EM } from './common.ts';

export class DropSchemaCommand implements Command {
  static readonly definition = defineCommand({
    name: 'doctrine:schema:drop',
    description: 'Drop the tables of the mapped entities, with their rows',
    options: {
      em: EM,
      dumpSql: DUMP_SQL,
      force: { type: 'boolean', short: 'f', description: 'Drop them without asking' },
      fullDatabase: { type: 'boolean', description: 'Drop every table, that of the migrations too' },
    },
  });

  constructor(private readonly tools: SchemaTools) {}

  async execute(input: InputOf<typeof DropSchemaCommand>, io: ConsoleIO): Promise<number> {
    const plan = await this.tools.get(input.em).planDrop(input);
    const messages = input.dumpSql ? io.stderr : io;
    if (plan.statements.length === 0) {
      messages.success('There is no table to drop.');
      return Command.SUCCESS;
    }
    if (input.dumpSql) {
      dumpSql(plan, io);
    }
    plan.losses.forEach((loss) => io.warning(loss));
    if (input.dumpSql && !input.force) {
      return Command.SUCCESS;
    }
    if (!input.force && !(await agrees(io, 'Drop the tables?'))) {
      return Command.FAILURE;
    }
    await plan.apply();
    messages.success('The tables are dropped.');
    return Command.SUCCESS;
  }
}
