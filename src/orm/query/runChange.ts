import type { ChangePlan } from '../../dql/index.ts';
import type { Connection } from '../connection/Connection.ts';
import type { Binder } from './parameters/Binder.ts';

const IDS_PER_STATEMENT = 500;

/** Runs an UPDATE or a DELETE, and tells how many entities it matched. */
export async function runChange(connection: Connection, plan: ChangePlan, binder: Binder): Promise<number> {
  const { sql, parameters } = binder.bind(plan.sql);
  const { steps, rowByRow, metadata } = plan;
  if (steps === undefined) {
    return (await connection.run(sql, parameters)).affected;
  }
  return connection.transactional(async () => {
    const rows = await connection.query(sql, parameters);
    const size = rowByRow ? 1 : IDS_PER_STATEMENT;
    for (const step of steps) {
      for (let start = 0; start < rows.length; start += size) {
        const statement = binder.bind(step, '', rows.slice(start, start + size), metadata.identifierColumns.length);
        await connection.run(statement.sql, statement.parameters);
      }
    }
    return rows.length;
  });
}
