import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Connection, EntityManager } from 'partita/orm';
import { serverUrl } from '../support/servers.ts';
import { loadShop, Pair, Row, SHOP_CASES } from '../support/shop/index.ts';

const MEMORY = 'sqlite:///:memory:';
const read = (file) => readFileSync(join(SHOP_CASES, file), 'utf8');
const statementsOf = (file) => read(file).match(/(?:'[^']*'|[^';])+;/g);

function columnType({ type, length = 255, precision, scale, fixed }, isPostgres) {
  const types = {
    string: `${fixed ? 'char' : 'varchar'}(${length})`,
    decimal: `decimal(${precision}, ${scale})`,
    float: 'double precision',
    datetime: isPostgres ? 'timestamp(0)' : 'datetime',
    simple_array: 'text',
  };
  return types[type] ?? type;
}

/** The tables of `schema.json` and the rows of `data.sql`. As in the cases, no foreign key is enforced. */
async function copyShop(source, target) {
  const isPostgres = target.platform.name === 'postgresql';
  const quote = (name) => target.platform.quoteIdentifier(name);
  for (const [table, { columns, primaryKey }] of Object.entries<any>(JSON.parse(read('schema.json')).tables)) {
    const definitions = columns.map((column) => `${quote(column.name)} ${columnType(column, isPostgres)}`);
    await target.executeStatement(
      `CREATE TABLE ${quote(table)} (${definitions}, PRIMARY KEY (${primaryKey.map(quote)}))`,
    );
    const rows = await source.fetchAll(`SELECT * FROM "${table}"`);
    await target.executeStatement(
      `INSERT INTO ${quote(table)} VALUES ${rows.map(() => '(?)')}`,
      rows.map((row) => columns.map(({ name }) => row[name])),
    );
  }
}

async function openSqlite() {
  const connection = new Connection({ url: MEMORY });
  await connection.executeStatement('PRAGMA foreign_keys = OFF');
  for (const sql of [...statementsOf('schema.sqlite.sql'), ...statementsOf('data.sql')]) {
    await connection.executeStatement(sql);
  }
  return connection;
}

/** The databases that are there to test on. */
export async function availableDatabases() {
  const servers = await Promise.all(
    ['postgresql', 'mariadb'].map(async (name) => ((await serverUrl(name)) ? name : [])),
  );
  return ['sqlite', ...servers.flat()];
}

/** The shop with its rows, in a database of its own: `sqlite`, `postgresql` or `mariadb`. */
export async function openShop(database) {
  const metadata = await loadShop('yml');
  let connection = await openSqlite();
  let url = MEMORY;
  let drop = async () => {};
  if (database !== 'sqlite') {
    const address = await serverUrl(database);
    const server = new Connection({ url: address });
    const name = `partita_dql_${randomBytes(6).toString('hex')}`;
    await server.executeStatement(`CREATE DATABASE ${name}${database === 'mariadb' ? ' CHARACTER SET utf8mb4' : ''}`);
    url = new URL(`/${name}`, address).href;
    const source = connection;
    connection = new Connection({ url });
    drop = async () => {
      await server.executeStatement(`DROP DATABASE ${name}`);
      await server.close();
    };
    await copyShop(source, connection);
    await source.close();
  }
  const loadClass = (name) => ({ 'Shop\\Dto\\Pair': Pair, 'Shop\\Dto\\Row': Row })[name];
  return {
    url,
    connection,
    manager: (dql = {}, options = {}) =>
      new EntityManager({ connection, metadata, dql: { loadClass, ...dql }, ...options }),
    /** Runs `work` in a transaction that is then rolled back. */
    async undone(work) {
      await connection.beginTransaction();
      try {
        return await work();
      } finally {
        await connection.rollBack();
      }
    },
    async close() {
      await connection.close();
      await drop();
    },
  };
}
