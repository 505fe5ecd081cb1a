import { type AbstractSqlConnection, isRaw, type Options } from '@mikro-orm/sql';
import { PartitaError } from '../../support/index.ts';
import type { Connection } from '../connection/Connection.ts';
import { importDriver, type NativeOrm } from './importDriver.ts';
import { sharedDialect, toRecords } from './sharedDialect.ts';

/** As MikroORM's transaction context, it marks the statements of a flush. */
export const FLUSH_CONTEXT = Object.freeze({});

/** In an update, MikroORM fails to rename a property to a column such as `constructor`, which every object has. */
export const INHERITED_PREFIX = '_inherited_';

async function driverNameOf(connection: Connection): Promise<Parameters<typeof importDriver>[0]> {
  const { name } = connection.platform;
  const isMariaDb = name === 'mysql' && /mariadb/i.test((await connection.fetchValue<string>('SELECT VERSION()'))!);
  return isMariaDb && (await importDriver('mariadb').catch(() => undefined)) !== undefined ? 'mariadb' : name;
}

/** MikroORM writes values into the SQL text. Those of a flush are bound instead, and its statements are reused. */
function bindFlushes(orm: NativeOrm, connection: Connection): void {
  const native = orm.driver.getConnection() as AbstractSqlConnection;
  const platform = orm.driver.getPlatform();
  const execute = native.execute.bind(native);
  native.execute = (async (
    query: string,
    given: unknown[] = [],
    method = 'all',
    context?: unknown,
    ...rest: never[]
  ) => {
    if (context !== FLUSH_CONTEXT) {
      return execute(query, given, method as 'all', context, ...rest);
    }
    const parameters: unknown[] = [];
    const bind = (value: unknown): string => {
      if (isRaw(value)) {
        return platform.quoteValue(value);
      }
      return Array.isArray(value)
        ? value.map(bind).join(', ')
        : connection.platform.placeholder(parameters.push(value ?? null));
    };
    let position = 0;
    const sql = query.replace(/"[^"]*"|`[^`]*`|\?/g, (token) =>
      token === '?' ? bind(given[position++]) : token.replace(INHERITED_PREFIX, ''),
    );
    const result = await connection.run(sql, parameters);
    const rows = toRecords(result);
    return method === 'run'
      ? { affectedRows: result.affected, insertId: result.insertId, row: rows[0], rows }
      : method === 'get'
        ? rows[0]
        : rows;
  }) as typeof native.execute;
}

/** A MikroORM instance that works on a connection of ours. */
export async function createNativeOrm(connection: Connection, options: Partial<Options> = {}): Promise<NativeOrm> {
  const dialect = await (await connection.open()).dialect();
  const create = await importDriver(await driverNameOf(connection));
  const { dbname, path } = connection.settings;
  const orm = create({
    dbName: path ?? dbname ?? 'default',
    driverOptions: () => sharedDialect(dialect, connection),
    ...options,
  });
  bindFlushes(orm, connection);
  const convert = orm.driver.convertException.bind(orm.driver);
  orm.driver.convertException = (error) => (error instanceof PartitaError ? (error as never) : convert(error));
  return orm;
}
