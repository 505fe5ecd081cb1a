import type { Connection } from '../../connection/Connection.ts';
import { mayLoseValues } from '../columns/columnChanges.ts';
import type { Catalog } from '../model/Catalog.ts';
import { findNamed, splitName } from '../model/names.ts';
import type { Change } from './Change.ts';

const DESTRUCTIVE_SQL =
  /^(?:\s|--.*\n|\/\*.*?\*\/)*(delete|truncate|drop\s+(table|schema|database)|alter\s+table\s[^]*\bdrop\s+column)\b/i;

export function mayDestroy(change: Change): boolean {
  return change[0] === 'addSql'
    ? DESTRUCTIVE_SQL.test(change[1])
    : ['dropTable', 'dropColumn', 'changeColumn'].includes(change[0]);
}

/** Says, in a sentence each, which of the values that the database holds now the changes would destroy. */
export async function dataLosses(
  connection: Connection,
  catalog: Catalog,
  changes: readonly Change[],
): Promise<string[]> {
  const { platform } = connection;
  /** The present name of each table, and of each column, that an earlier change renames. */
  const origins = new Map<string, string>();
  const count = async (table: string, column?: string): Promise<number> => {
    const counted = column === undefined ? '*' : platform.quoteIdentifier(column);
    return Number(
      (await connection.query(`SELECT COUNT(${counted}) FROM ${platform.quoteTable(splitName(table))}`))[0]![0],
    );
  };
  const losses: string[] = [];
  const report = (amount: number, noun: string, sentence: (amount: string) => string): void => {
    losses.push(...(amount > 0 ? [sentence(`${amount} ${noun}${amount === 1 ? '' : 's'}`)] : []));
  };
  for (const change of changes) {
    if (change[0] === 'addSql' || change[0] === 'run') {
      if (change[0] === 'addSql' && mayDestroy(change) && catalog.tables.length > 0) {
        losses.push(`This statement can destroy data: ${change[1].trim()}`);
      }
      continue;
    }
    const tableName = origins.get(change[1]) ?? change[1];
    const table = catalog.get(tableName);
    const originOf = (column: string): string => origins.get(`${tableName}\0${column}`) ?? column;
    if (change[0] === 'renameTable') {
      origins.set(change[2], tableName);
    } else if (change[0] === 'renameColumn') {
      origins.set(`${tableName}\0${change[3]}`, originOf(change[2]));
    } else if (change[0] === 'dropTable' && table !== undefined) {
      report(await count(table.name), 'row', (rows) => `The table "${table.name}" is dropped, with ${rows}.`);
    } else if (change[0] === 'dropColumn' || change[0] === 'changeColumn') {
      const column = findNamed(table?.columns ?? [], originOf(change[0] === 'dropColumn' ? change[2] : change[2].name));
      if (column !== undefined && (change[0] === 'dropColumn' || mayLoseValues(column, change[2], platform.name))) {
        const fate = change[0] === 'dropColumn' ? 'is dropped, with' : 'gets a type that may not hold its';
        report(
          await count(table!.name, column.name),
          'value',
          (values) => `The column "${table!.name}.${column.name}" ${fate} ${values}.`,
        );
      }
    }
  }
  return losses;
}
