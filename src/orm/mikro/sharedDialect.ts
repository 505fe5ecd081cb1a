import type { Connection } from '../connection/Connection.ts';
import type { Result } from '../drivers/Driver.ts';
import type { IsolationLevel } from '../connection/Transaction.ts';
import type { Dialect } from './NativeDatabase.ts';

interface Query {
  readonly sql: string;
  readonly parameters: readonly unknown[];
}

export function toRecords({ rows, columns }: Result): Array<Record<string, unknown>> {
  return rows.map((row) => Object.fromEntries(columns.map((column, index) => [column, row[index]])));
}

/** A dialect that has no pool of its own: whatever MikroORM runs goes through the connection and its transaction. */
export function sharedDialect(dialect: Dialect, connection: Connection): Dialect {
  const executeQuery = async ({ sql, parameters }: Query): Promise<object> => {
    const result = await connection.run(sql, parameters);
    const numAffectedRows = BigInt(result.affected);
    return {
      rows: toRecords(result),
      numAffectedRows,
      insertId: result.insertId ? BigInt(result.insertId) : undefined,
    };
  };
  const session = {
    executeQuery,
    async *streamQuery(query: Query) {
      yield await executeQuery(query);
    },
  };
  const nothing = async (): Promise<void> => undefined;
  const driver = {
    init: nothing,
    destroy: nothing,
    releaseConnection: nothing,
    acquireConnection: async () => session,
    beginTransaction: (_: unknown, { isolationLevel }: { isolationLevel?: string }) =>
      connection.beginTransaction({ isolation: isolationLevel?.toUpperCase() as IsolationLevel | undefined }),
    commitTransaction: () => connection.commit(),
    rollbackTransaction: () => connection.rollBack(),
    savepoint: () => connection.beginTransaction(),
    releaseSavepoint: () => connection.commit(),
    rollbackToSavepoint: () => connection.rollBack(),
  };
  return {
    createDriver: () => driver as never,
    createQueryCompiler: () => dialect.createQueryCompiler(),
    createIntrospector: (database) => dialect.createIntrospector(database),
    // Otherwise Kysely queues all statements behind a lock of its own, which could deadlock with ours.
    createAdapter: () =>
      Object.create(dialect.createAdapter(), { supportsMultipleConnections: { value: true } }) as never,
  };
}
