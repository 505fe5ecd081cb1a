import type { Connection } from '../../connection/Connection.ts';
import { mayLoseValues } from '../columns/columnChanges.ts';
import type { Catalog } from '../model/Catalog.ts';
import { findNamed, sameNames, splitName } from '../model/names.ts';
import type { Change } from './Change.ts';
import { isDestructiveSql } from './isDestructiveSql.ts';

export function mayDestroy(change: Change): boolean {
  return change[0] === 'addSql'
    ? isDestructiveSql(change[1])
    : ['dropTable', 'dropColumn', 'changeColumn', 'addForeignKey'].includes(change[0]);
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
  // MySQL's reader does not tell the schema of a key's target.
  const bareName = (name: string): string => catalog.keyOf(platform.name === 'mysql' ? splitName(name).name : name);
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
    } else if (change[0] === 'addForeignKey' && table !== undefined) {
      const { columns, foreignTable } = change[2];
      const old = table.foreignKeys.find((key) => sameNames(key.columns, columns.map(originOf)));
      if (old !== undefined && bareName(old.foreignTable) !== bareName(origins.get(foreignTable) ?? foreignTable)) {
        report(
          await count(table.name, old.columns[0]),
          'value',
          (values) =>
            `The column "${table.name}.${old.columns[0]}" will refer to "${foreignTable}", but has ${values} meant for "${old.foreignTable}".`,
        );
      }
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
