import { createHash } from 'node:crypto';
import { OrmError } from '../OrmError.ts';
import type { Connection } from './Connection.ts';
import { DatabaseError } from './DatabaseError.ts';

/** MySQL's locks belong to the server and not to a database, and their names have at most 64 characters. */
const MYSQL_KEY = 'MD5(CONCAT(DATABASE(), ?))';

/** Waits until no other transaction holds the name, and holds it until the current one ends. */
export async function takeNamedLock(connection: Connection, name: string): Promise<void> {
  const root = connection.transactions.current?.root;
  if (root === undefined) {
    throw new OrmError(
      'transaction_required',
      'A named lock lasts until the transaction ends, and there is none. Take it inside transactional().',
    );
  }
  const key = createHash('sha256').update(name).digest().readBigInt64BE().toString();
  // On SQLite a transaction is the only writer already.
  if (connection.platform.name === 'postgresql') {
    await connection.fetchValue('SELECT pg_advisory_xact_lock(CAST(? AS BIGINT))', [key]);
  } else if (connection.platform.name === 'mysql') {
    const lockTimeout = connection.settings.lock_timeout;
    root.cleanups.add(`DO RELEASE_LOCK(${MYSQL_KEY.replace('?', `'${key}'`)})`);
    // A session that takes a lock twice has to release it twice.
    const sql = `SELECT IS_USED_LOCK(${MYSQL_KEY}) <=> CONNECTION_ID() OR GET_LOCK(${MYSQL_KEY}, ?)`;
    if (!(await connection.fetchValue(sql, [key, key, lockTimeout]))) {
      throw new DatabaseError('lock_timeout', `Another transaction has held a named lock for ${lockTimeout} s.`);
    }
  }
}
