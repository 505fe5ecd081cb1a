import { Connection, Migrator } from 'partita/orm';
import { runInScope } from 'partita/scope';
import { expect, it } from 'vitest';
import { errorOf } from '../../support/project.ts';
import { ID, migrationOf } from '../support.ts';

const creating = (name) =>
  migrationOf(
    (schema) => schema.createTable(name, { columns: [ID], primaryKey: ['id'] }),
    (schema) => schema.dropTable(name),
  );

export function migratorContract(db, platform) {
  const three = () => db.migrator({ a: creating('a'), b: creating('b'), c: creating('c') });

  it('goes up and down to any target', async () => {
    const reached = [];
    for (const target of ['next', 'c', 'prev', 'first', 'current+2', 'a', 'latest', 'current-2']) {
      await three().migrate(target);
      reached.push((await db.tables()).join(''));
    }
    expect(reached).toEqual(['a', 'abc', 'ab', '', 'ab', 'a', 'abc', 'a']);
    expect((await errorOf(three().migrate('current-2'))).message).toMatch(/only 1 can be reverted/);
  });

  it('runs a migration that arrives late, and leaves one that it does not have', async () => {
    await db.migrator({ b: creating('b'), gone: creating('gone') }).migrate();
    expect((await three().migrate()).map(({ version }) => version)).toEqual(['a', 'c']);
    await three().migrate('first');
    expect(await db.tables()).toEqual(['gone']);
  });

  it('opens the table of the first release, and refuses a later format', async () => {
    await db.sql(
      `CREATE TABLE partita_migrations (version VARCHAR(191) NOT NULL PRIMARY KEY, executed_at ${platform === 'postgresql' ? 'TIMESTAMP(0)' : 'DATETIME'} NOT NULL, format SMALLINT NOT NULL)`,
      "INSERT INTO partita_migrations VALUES ('a', '2026-01-31 23:59:59', 1)",
    );
    await three().migrate('b');
    expect((await three().status()).map(({ executedAt }) => executedAt)).toEqual([
      '2026-01-31 23:59:59',
      expect.stringMatching(/^\d{4}-.{14}$/),
      undefined,
    ]);
    await db.sql('UPDATE partita_migrations SET format = 2');
    expect((await errorOf(three().migrate())).message).toMatch(/later release/);
  });

  it('previews the very statements that it runs, and writes nothing meanwhile', async () => {
    let calls = 0;
    const migrator = db.migrator({
      a: creating('a'),
      b: migrationOf((schema) => {
        schema.addColumn('a', { name: 'x', type: 'integer', nullable: true });
        schema.run(() => calls++);
        schema.renameColumn('a', 'x', 'y');
        schema.addIndex('a', { columns: ['y'] });
      }),
    });
    const steps = await migrator.plan();
    const preview = (await migrator.preview(steps)).flat();
    expect([calls, await db.bare.readTables()]).toEqual([0, []]);
    const ran = [];
    await migrator.execute(steps, { onStatement: (sql) => ran.push(sql) });
    expect([calls, ran]).toEqual([1, preview.filter((sql) => !sql.startsWith('--'))]);
  });

  it('keeps the migrations before one that fails, and says what is left of that one', async () => {
    const failing = migrationOf(
      (schema) => (creating('b').up(schema), schema.addSql('INSERT INTO missing VALUES (1)')),
    );
    const migrator = db.migrator({ a: creating('a'), b: failing, c: creating('c') });
    const { message } = await errorOf(migrator.migrate());
    expect(message).toMatch(
      platform === 'mariadb' ? /^b failed.*stay in effect.*create table `b`/s : /^b failed.*rolled back/s,
    );
    expect(await db.tables()).toEqual(platform === 'mariadb' ? ['a', 'b'] : ['a']);
    expect((await migrator.plan()).map(({ version }) => version)).toEqual(['b', 'c']);
  });

  it('rolls back the rows of a migration that fails', async () => {
    const filling = migrationOf(
      (schema) => (schema.addSql('INSERT INTO a VALUES (1)'), schema.run(() => Promise.reject(new Error('No.')))),
    );
    await errorOf(db.migrator({ a: creating('a'), b: filling }).migrate());
    expect(await db.rows('SELECT * FROM a')).toEqual([]);
  });

  it('runs statements that cannot be in a transaction', async () => {
    const sql = { sqlite: 'VACUUM', postgresql: 'CREATE INDEX CONCURRENTLY i ON a (id)', mariadb: 'OPTIMIZE TABLE a' }[
      platform
    ];
    const migrator = db.migrator({
      a: creating('a'),
      b: migrationOf((schema) => schema.addSql(sql), undefined, { transactional: false }),
    });
    expect(await migrator.migrate()).toHaveLength(2);
  });

  it('reverts nothing when one of the steps has no way down, and refuses an async up()', async () => {
    const migrator = db.migrator({ a: migrationOf(creating('a').up), b: creating('b') });
    await migrator.migrate();
    expect((await errorOf(migrator.migrate('first'))).code).toBe('irreversible_migration');
    expect(await db.tables()).toEqual(['a', 'b']);
    expect((await errorOf(db.change(async () => {}))).message).toMatch(/cannot be async.*schema\.run/);
  });

  it('has a second migrator wait, give up in time, and skip what the first has run', async () => {
    const [started, waiting] = [Promise.withResolvers<void>(), Promise.withResolvers<void>()];
    let runs = 0;
    const slow = migrationOf((schema) => schema.run(() => (runs++, started.resolve(), waiting.promise)));
    const migrations = new Map([
      ['a', creating('a')],
      ['b', slow],
      ['c', creating('c')],
    ]);
    await using connection = new Connection({ url: db.url });
    const second = new Migrator(connection, migrations);
    const steps = await second.plan();

    const first = runInScope(() => new Migrator(db.connection, migrations).migrate());
    await started.promise;
    expect((await errorOf(new Migrator(connection, migrations, { lockTimeout: 0.01 }).migrate())).code).toBe(
      'migration_locked',
    );
    expect(await second.execute(steps, { onWait: waiting.resolve })).toEqual([]);
    expect([await first, runs]).toEqual([steps, 1]);
  });
}
