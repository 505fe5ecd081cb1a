import { Command, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { SchemaTools } from '../../Schema/SchemaTools.ts';
import { agrees, DUMP_SQL, dumpSql, EM } from './common.ts';

export class UpdateSchemaCommand implements Command {
  static readonly definition = defineCommand({
    name: 'doctrine:schema:update',
    description: 'Bring the tables in line with the mapping',
    help: 'With --force it asks only when data would be destroyed, and with --no-interaction as well it never asks.',
    options: {
      em: EM,
      dumpSql: DUMP_SQL,
      force: { type: 'boolean', short: 'f', description: 'Run the SQL' },
      complete: { type: 'boolean', description: 'Also drop the tables that no entity maps' },
    },
  });

  constructor(private readonly tools: SchemaTools) {}

  async execute(input: InputOf<typeof UpdateSchemaCommand>, io: ConsoleIO): Promise<number> {
    const plan = await this.tools.get(input.em).planUpdate(input);
    const messages = input.dumpSql ? io.stderr : io;
    if (plan.statements.length === 0) {
      messages.success('Nothing to update: the database matches the mapping.');
      return Command.SUCCESS;
    }
    if (input.dumpSql || !input.force) {
      dumpSql(plan, io);
    }
    [...plan.cautions, ...plan.losses].forEach((sentence) => io.warning(sentence));
    if (input.dumpSql && !input.force) {
      return Command.SUCCESS;
    }
    const isAllowed = input.force
      ? plan.losses.length === 0 || !io.interactive || (await agrees(io, 'Destroy this data?', '--no-interaction'))
      : await agrees(io, 'Run these statements?');
    if (!isAllowed) {
      return Command.FAILURE;
    }
    await plan.apply();
    messages.success('The database now matches the mapping.');
    return Command.SUCCESS;
  }
}
