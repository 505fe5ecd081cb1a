import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import * as fc from 'fast-check';
import { Connection } from 'partita/orm';
import { runInScope } from 'partita/scope';
import { describe, expect, it, onTestFinished } from 'vitest';
import { createDatabase, PLATFORMS } from '../support/databases.ts';
import { errorOf } from '../support/project.ts';

function connect(options, services?) {
  const connection = new Connection(options, services);
  onTestFinished(() => connection.close());
  return connection;
}

async function databaseOn(platform) {
  const database = await createDatabase(platform);
  onTestFinished(() => database.drop());
  return database;
}

describe('the options of a connection', () => {
  it.each([
    [{ url: 'sqlite:///var/app.db' }, { platform: 'sqlite', path: 'var/app.db' }],
    [{ url: 'sqlite:////srv/my app/å.db' }, { path: '/srv/my app/å.db' }],
    [{ url: 'sqlite:///:memory:' }, { path: ':memory:' }],
    [{ driver: 'pdo_sqlite', memory: true }, { path: ':memory:' }],
    [
      { driver: 'pdo_mysql', host: 'db', port: '3307', dbname: 'shop' },
      { platform: 'mysql', host: 'db', port: 3307 },
    ],
    [
      { url: 'postgresql://a%40b:p%2Fw@[::1]:5433/shop?serverVersion=15&charset=utf8&sslmode=disable', user: 'other' },
      {
        platform: 'postgresql',
        user: 'a@b',
        password: 'p/w',
        host: '::1',
        port: 5433,
        dbname: 'shop',
        charset: 'utf8',
        options: { ssl: false },
      },
    ],
    [
      { url: 'mariadb://db/shop', password: 'kept' },
      { platform: 'mysql', password: 'kept' },
    ],
  ])('are read from %j', (options, settings) => {
    expect(new Connection(options).settings).toMatchObject(settings);
  });

  it.each([
    [{}, 'neither "url" nor "driver"'],
    [{ driver: 'pdo_mysq' }, 'Did you mean "mysql"'],
    [{ driver: 'pdo_sqlite' }, 'needs a "path"'],
    [{ url: 'mysql://root:secret#@db/shop' }, 'percent-encoded'],
    [{ url: 'mysql://root:12/secret@db/shop' }, 'percent-encoded'],
    [{ url: 'sqlite:///app.db?mode=ro' }, 'unknown parameter "mode"'],
    [{ url: 'root secret' }, 'malformed'],
    [{ url: 'mysql://root:secret@db/shop?pool=3' }, 'unknown parameter "pool"'],
  ])('are refused for %j, without the password', async (options, reason) => {
    const { message } = await errorOf(() => new Connection(options, { name: 'legacy' }));
    expect(message).toContain('"legacy"');
    expect(message).toContain(reason);
    expect(message).not.toContain('secret');
  });
});

describe('parameters', () => {
  it('are refused when they are missing, spare or objects', async () => {
    const connection = connect({ url: 'sqlite::memory:' });
    await expect(connection.fetchAll('SELECT ?, ?', [1])).rejects.toThrow('number 2 has no value');
    await expect(connection.fetchAll('SELECT :constructor', {})).rejects.toThrow(':constructor has no value');
    await expect(connection.fetchAll('SELECT ?', [1, 2])).rejects.toThrow('was given 2 values');
    await expect(connection.fetchAll('SELECT ?', [{ $ne: 1 }])).rejects.toThrow('cannot be an object');
  });

  it.each(PLATFORMS)('are told from any literal and come back unchanged on %s', async (platform) => {
    const connection = connect({ url: (await databaseOn(platform)).url });
    const text = fc.string({ unit: fc.constantFrom(...'?:a\'"`\\$-/*#\n é'), maxLength: 12 });
    const quote = (value) =>
      `'${(platform === 'mariadb' ? value.replaceAll('\\', '\\\\') : value).replaceAll("'", "''")}'`;
    const property = fc.asyncProperty(text, text, async (literal, bound) => {
      const { rows } = await connection.execute(`SELECT ${quote(literal)}, ?, ${quote(literal)}`, [bound]);
      expect(rows).toEqual([[literal, bound, literal]]);
    });
    await fc.assert(property, { seed: 7, numRuns: 60 });
  });
});

describe('a connection', () => {
  it('logs each statement with its parameters, its time and its error', async () => {
    const connection = connect({ url: 'sqlite::memory:' });
    const entries = [];
    const stop = connection.addLogger((entry) => entries.push(entry));
    await connection.fetchAll('SELECT ?', [true]);
    const error = await errorOf(connection.fetchAll('SELECT nothing'));
    stop();
    await connection.fetchAll('SELECT 1');
    expect(entries).toEqual([
      { sql: 'SELECT ?', parameters: [1], milliseconds: expect.any(Number) },
      { sql: 'SELECT nothing', parameters: [], milliseconds: expect.any(Number), error },
    ]);
  });

  it.each(['postgresql', 'mysql'])('says that a %s server is away', async (driver) => {
    const server = createServer((socket) => socket.destroy());
    await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
    onTestFinished(() => void server.close());
    const connection = connect({ driver, host: '127.0.0.1', port: (server.address() as any).port, pool: { max: 1 } });
    for (const work of [
      () => connection.fetchAll('SELECT 1'),
      () => connection.transactional(() => 1),
      () => connection.fetchAll('SELECT 1'),
    ]) {
      expect((await errorOf(work)).code).toBe('connection_failed');
    }
  });

  it.each(PLATFORMS.slice(1))(
    'keeps to the size of its pool on %s, and replaces a connection that is cut',
    async (platform) => {
      const { url } = await databaseOn(platform);
      const [connection, other] = [connect({ url, pool: { max: 2 } }), connect({ url })];
      const ownId = () =>
        connection.fetchValue(platform === 'mariadb' ? 'SELECT CONNECTION_ID()' : 'SELECT pg_backend_pid()');
      expect(new Set(await Promise.all(Array.from({ length: 10 }, ownId))).size).toBe(2);
      expect(new Set(await connection.withSession(() => Promise.all([ownId(), ownId(), ownId()]))).size).toBe(1);
      const cut = connection.transactional(async () => {
        const id = await ownId();
        await other.execute(platform === 'mariadb' ? `KILL ${id}` : `SELECT pg_terminate_backend(${id}, 5000)`);
        await ownId();
      });
      expect((await errorOf(cut)).code).toBe('connection_failed');
      expect(await Promise.all(Array.from({ length: 4 }, ownId))).toHaveLength(4);
    },
  );
});

describe('SQLite', () => {
  it('runs in WAL mode with foreign keys on, and opens again after it is closed', async () => {
    const connection = connect({ url: (await databaseOn('sqlite')).url });
    expect(await connection.fetchValue('PRAGMA journal_mode')).toBe('wal');
    await connection.close();
    expect(await connection.fetchValue('PRAGMA foreign_keys')).toBe(1);
  });

  it('waits for another connection to the file without blocking the process', async () => {
    const { url } = await databaseOn('sqlite');
    const connections = [connect({ url }), connect({ url })];
    await connections[0].executeStatement('CREATE TABLE counter AS SELECT 0 AS n');
    const increment = (connection) =>
      connection.transactional(async () => {
        const value = await setTimeout(3, await connection.fetchValue('SELECT n FROM counter'));
        await connection.executeStatement('UPDATE counter SET n = ?', [value + 1]);
      });
    await Promise.all([...connections, ...connections].map(increment));
    expect(await connections[1].fetchValue('SELECT n FROM counter')).toBe(4);
  });

  it('shows nobody the uncommitted rows of a database in memory', async () => {
    const connection = connect({ url: 'sqlite::memory:' });
    await connection.executeStatement('CREATE TABLE t (n)');
    let seen;
    const failing = connection.transactional(async () => {
      await connection.executeStatement('INSERT INTO t VALUES (1)');
      seen = runInScope(() => connection.fetchValue('SELECT COUNT(*) FROM t'));
      throw new Error(await setTimeout(2, 'stop'));
    });
    await expect(failing).rejects.toThrow('stop');
    expect(await seen).toBe(0);
  });

  it('says so when the file is not a database', async () => {
    const { url, path } = await databaseOn('sqlite');
    writeFileSync(path, 'some text that is long enough to be taken for a header');
    await expect(connect({ url }).fetchAll('SELECT 1')).rejects.toThrow('file is not a database');
  });
});
