import { messageOf } from '../../support/index.ts';
import type { Connection } from '../connection/Connection.ts';
import { type Change, changesStructure } from './changes/Change.ts';
import { SchemaError } from './SchemaError.ts';

/** How many faults there are of each description. */
async function countFaults(connection: Connection): Promise<Map<string, number>> {
  const faults = new Map<string, number>();
  for (const table of await connection.fetchColumn<string>("SELECT name FROM sqlite_master WHERE type = 'table'")) {
    try {
      const rows = await connection.query('SELECT parent, COUNT(*) FROM pragma_foreign_key_check(?) GROUP BY 1', [
        table,
      ]);
      rows.forEach(([parent, count]) =>
        faults.set(`Rows of "${table}" would refer to rows that "${parent}" does not have.`, count as number),
      );
    } catch (error) {
      if (!messageOf(error).includes('foreign key mismatch')) {
        throw error;
      }
      faults.set(`A foreign key of "${table}" would refer to columns that are not unique.`, 1);
    }
  }
  return faults;
}

/** Why a view or a trigger cannot run, if one cannot. SQLite checks them all only when something is renamed. */
async function findBrokenDependent(connection: Connection): Promise<string | undefined> {
  if ((await connection.query("SELECT 1 FROM sqlite_master WHERE type IN ('view', 'trigger')")).length === 0) {
    return undefined;
  }
  await connection.beginTransaction();
  try {
    await connection.run('CREATE TABLE partita__probe (a)');
    await connection.run('ALTER TABLE partita__probe RENAME COLUMN a TO b');
    return undefined;
  } catch (error) {
    const fault = /(?<=error in )(view|trigger) .*/.exec(messageOf(error))?.[0];
    if (fault === undefined) {
      throw error;
    }
    return fault;
  } finally {
    await connection.rollBack();
  }
}

/**
 * Runs `work` on one session. SQLite rebuilds a table by dropping it, which would delete or orphan child rows, so there
 * foreign keys are off meanwhile. `work` calls `verify` before it commits, which fails if it has broken any, or has
 * dropped a column that a view or a trigger needs.
 */
export function withStructureUnlocked<T>(
  connection: Connection,
  changes: readonly Change[],
  work: (verify: () => Promise<void>) => Promise<T>,
): Promise<T> {
  const onlyAdds = changes.every(
    (change) => !changesStructure(change) || change[0] === 'createTable' || change[0] === 'addIndex',
  );
  return connection.withSession(async () => {
    if (connection.platform.name !== 'sqlite' || onlyAdds) {
      return work(async () => undefined);
    }
    if (connection.isTransactionActive) {
      throw new SchemaError(
        'invalid_change',
        'SQLite cannot turn foreign keys off inside a transaction, so altering a table could delete child rows. ' +
          'Change the schema outside the transaction.',
      );
    }
    // Doctrine leaves foreign keys off, so a database may have orphans already. Those are no reason to fail.
    const before = await countFaults(connection);
    const total = (counts: Map<string, number>): number => [...counts.values()].reduce((sum, count) => sum + count, 0);
    const checksDependents =
      changes.some(([kind]) => kind === 'dropColumn') && (await findBrokenDependent(connection)) === undefined;
    await connection.run('PRAGMA foreign_keys = OFF');
    try {
      return await work(async () => {
        const after = await countFaults(connection);
        if (total(after) > total(before)) {
          const [fault] = [...after].find(([key, count]) => count > (before.get(key) ?? 0))!;
          throw new SchemaError(
            'rows_in_the_way',
            `${fault} Mend that first. While the structure changes, SQLite cascades no delete.`,
          );
        }
        const broken = checksDependents ? await findBrokenDependent(connection) : undefined;
        if (broken !== undefined) {
          throw new SchemaError(
            'invalid_change',
            `The change would break the ${broken} Drop or replace that first, or in the same migration.`,
          );
        }
      });
    } finally {
      await connection.run('PRAGMA legacy_alter_table = OFF');
      await connection.run('PRAGMA foreign_keys = ON');
    }
  });
}
