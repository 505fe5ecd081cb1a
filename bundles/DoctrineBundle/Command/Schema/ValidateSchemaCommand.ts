import { type Command, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { SchemaTool } from 'partita/orm';
import { type MaybePromise, messageOf, PartitaError } from 'partita/support';
import type { SchemaInspector } from '../../Schema/SchemaInspector.ts';
import { dumpSql, EM } from './common.ts';

const MAPPING_IS_WRONG = 1;
const OUT_OF_SYNC = 2;

export class ValidateSchemaCommand implements Command {
  static readonly definition = defineCommand({
    name: 'doctrine:schema:validate',
    description: 'Check the mapping, and that the database matches it',
    help: 'The exit code is 1 for a wrong mapping, 2 for a database that does not match, and 3 for both.',
    options: {
      em: EM,
      skipMapping: { type: 'boolean', description: 'Do not check the mapping' },
      skipSync: { type: 'boolean', description: 'Do not connect to the database' },
    },
  });

  constructor(private readonly inspector: () => MaybePromise<SchemaInspector>) {}

  async execute({ em, skipMapping, skipSync }: InputOf<typeof ValidateSchemaCommand>, io: ConsoleIO): Promise<number> {
    const { faults, tool } = await (await this.inspector()).inspect(em);
    if (tool === undefined) {
      this.checkMapping(faults, io);
      io.warning('The database cannot be compared with the mapping until that is corrected.');
      return MAPPING_IS_WRONG;
    }
    const mapping = skipMapping || this.checkMapping(faults, io) ? 0 : MAPPING_IS_WRONG;
    return mapping + (skipSync || (await this.checkDatabase(tool, io)) ? 0 : OUT_OF_SYNC);
  }

  private checkMapping(faults: readonly string[], io: ConsoleIO): boolean {
    faults.forEach((fault) => io.error(fault));
    if (faults.length === 0) {
      io.success('The mapping is correct.');
    }
    return faults.length === 0;
  }

  private async checkDatabase(tool: SchemaTool, io: ConsoleIO): Promise<boolean> {
    try {
      const plan = await tool.planUpdate();
      if (plan.statements.length === 0) {
        io.success('The database matches the mapping.');
        return true;
      }
      io.error('The database does not match the mapping. It lacks these statements:');
      dumpSql(plan, io);
    } catch (error) {
      if (!(error instanceof PartitaError)) {
        throw error;
      }
      io.error(messageOf(error));
    }
    return false;
  }
}
