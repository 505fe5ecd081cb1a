import type { Connection } from '../connection/Connection.ts';
import { type Change, changesStructure } from './changes/Change.ts';
import { SchemaError } from './SchemaError.ts';

async function countOrphans(connection: Connection): Promise<Map<string, number>> {
  const rows = await connection.query('SELECT "table", parent, COUNT(*) FROM pragma_foreign_key_check GROUP BY 1, 2');
  return new Map(
    rows.map(([table, parent, count]) => [`"${table}" would refer to rows that "${parent}"`, count as number]),
  );
}

/**
 * Runs `work` on one session. SQLite rebuilds a table by dropping it, which would delete or orphan child rows, so there
 * foreign keys are off meanwhile. `work` calls `verify` before it commits, which fails if it has broken any.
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
    const before = await countOrphans(connection);
    const total = (counts: Map<string, number>): number => [...counts.values()].reduce((sum, count) => sum + count, 0);
    await connection.run('PRAGMA foreign_keys = OFF');
    try {
      return await work(async () => {
        const after = await countOrphans(connection);
        if (total(after) > total(before)) {
          const [pair] = [...after].find(([key, count]) => count > (before.get(key) ?? 0))!;
          throw new SchemaError(
            'rows_in_the_way',
            `Rows of ${pair} does not have. Mend or delete them first. While the structure changes, SQLite cascades no delete.`,
          );
        }
      });
    } finally {
      await connection.run('PRAGMA legacy_alter_table = OFF');
      await connection.run('PRAGMA foreign_keys = ON');
    }
  });
}
