import { expect, it } from 'vitest';
import { errorOf } from '../../support/project.ts';
import { ID } from '../support.ts';

const NAME = { name: 'name', type: 'string', length: 20 };

export function changesContract(db, platform) {
  async function createFamily() {
    await db.change((schema) => {
      schema.createTable('child', {
        columns: [ID, { name: 'parent_id', type: 'integer' }],
        primaryKey: ['id'],
        foreignKeys: [{ columns: ['parent_id'], foreignTable: 'parent', foreignColumns: ['id'], onDelete: 'CASCADE' }],
      });
      schema.createTable('parent', { columns: [ID, NAME], primaryKey: ['id'] });
      schema.addSql('INSERT INTO parent (name) VALUES (?), (?)', ['first', 'second']);
      schema.addSql('INSERT INTO child (parent_id) VALUES (1)');
    });
  }

  it('keeps child rows, their foreign key and the id counter when the parent is altered', async () => {
    await createFamily();
    await db.sql('DELETE FROM parent WHERE id = 2');
    await db.change((schema) => schema.changeColumn('parent', { ...NAME, length: 50, nullable: true }));
    expect(await db.rows('SELECT * FROM child')).toEqual([[1, 1]]);
    await db.sql("INSERT INTO parent (name) VALUES ('third')", 'DELETE FROM parent WHERE id = 1');
    expect(await db.rows('SELECT * FROM parent')).toEqual([[3, 'third']]);
    expect(await db.rows('SELECT * FROM child')).toEqual([]);
  });

  it('takes foreign keys along when a table or a column is renamed', async () => {
    await createFamily();
    await db.change((schema) => {
      schema.renameTable('parent', 'elder');
      schema.renameColumn('child', 'parent_id', 'elder_id');
      schema.dropColumn('elder', 'name');
    });
    expect((await db.table('child')).foreignKeys).toMatchObject([{ columns: ['elder_id'], foreignTable: 'elder' }]);
    expect(await db.rows('SELECT elder_id FROM child')).toEqual([[1]]);
  });

  it('fills a new column in steps', async () => {
    await createFamily();
    const slug = { name: 'slug', type: 'string' };
    expect((await errorOf(db.change((schema) => schema.addColumn('parent', slug)))).message).toMatch(
      /"parent" has rows, which need a value for .*"slug"/,
    );
    await db.change((schema) => {
      schema.addColumn('parent', { ...slug, default: 'none' });
      schema.changeColumn('parent', slug);
      schema.run((connection) =>
        connection.transactional(() => connection.executeStatement('UPDATE parent SET slug = name WHERE id = 1')),
      );
    });
    expect(await db.rows('SELECT slug FROM parent ORDER BY id')).toEqual([['first'], ['none']]);
  });

  it('empties a column that is dropped and added again', async () => {
    await createFamily();
    await db.change(
      (schema) => (schema.dropColumn('parent', 'name'), schema.addColumn('parent', { ...NAME, nullable: true })),
    );
    expect(await db.rows('SELECT name FROM parent')).toEqual([[null], [null]]);
  });

  it('never cuts a text to fit a shorter column', async () => {
    await createFamily();
    const outcome = await db
      .change((schema) => schema.changeColumn('parent', { ...NAME, length: 2 }))
      .catch((error) => error.code);
    expect(outcome).toEqual(platform === 'sqlite' ? [expect.anything()] : 'migration_failed');
    expect(await db.rows('SELECT name FROM parent ORDER BY id')).toEqual([['first'], ['second']]);
  });

  it('converts values to a new type', async () => {
    const before = [
      ['string', '12'],
      ['boolean', true],
      ['integer', 1],
      ['text', '{"a":1}'],
      ['string', 'a\\b'],
      ['date', '2020-01-02'],
    ];
    const after = ['integer', 'smallint', 'boolean', 'json', 'blob', 'string'];
    await db.change((schema) => {
      schema.createTable('t', {
        columns: [ID, ...before.map(([type, value], at) => ({ name: `c${at}`, type, default: value }))],
        primaryKey: ['id'],
      });
      schema.addSql('INSERT INTO t (id) VALUES (1)');
      after.forEach((type, at) => schema.changeColumn('t', { name: `c${at}`, type }));
    });
    const [row] = await db.rows('SELECT * FROM t');
    expect(row.map(String)).toEqual([
      '1',
      '12',
      '1',
      platform === 'postgresql' ? 'true' : '1',
      '{"a":1}',
      'a\\b',
      '2020-01-02',
    ]);
  });

  it('refuses a foreign key that rows break, and to drop a table that one refers to', async () => {
    await createFamily();
    expect((await errorOf(db.change((schema) => schema.dropTable('parent')))).message).toMatch(
      /foreign key of "child" refers to "parent"/,
    );
    const key = { columns: ['id'], foreignTable: 'child', foreignColumns: ['id'] };
    expect((await errorOf(db.change((schema) => schema.addForeignKey('parent', key)))).code).toBe('migration_failed');
    expect((await db.table('parent')).foreignKeys).toBeUndefined();
  });

  it('cascades the deletes of a migration that changes only rows', async () => {
    await createFamily();
    await db.change((schema) => schema.addSql('DELETE FROM parent'));
    expect(await db.rows('SELECT * FROM child')).toEqual([]);
  });

  it.each([
    [(schema) => schema.dropColumn('parnet', 'name'), /no table "parnet"\. Did you mean "parent"/],
    [(schema) => schema.dropColumn('parent', 'nmae'), /"parent" has no column "nmae"\. Did you mean "name"/],
    [(schema) => schema.addColumn('parent', NAME), /has a column "name" already/],
    [
      (schema) => schema.addColumn('parent', { name: 'a', type: 'strng', nullable: true }),
      /"strng".* Did you mean "string"/,
    ],
    [
      (schema) => schema.addColumn('parent', { name: 'a', type: 'string', nullabel: true }),
      /"nullabel".* Did you mean "nullable"/,
    ],
    [(schema) => schema.dropForeignKey('parent', ['id']), /no foreign key on "id"/],
  ])('names what is wrong with change %#', async (change, message) => {
    await db.change((schema) => schema.createTable('parent', { columns: [ID, NAME], primaryKey: ['id'] }));
    expect((await errorOf(db.change(change))).message).toMatch(message);
  });

  // Only SQLite rebuilds a table to change it.
  if (platform !== 'sqlite') {
    return;
  }

  it('carries over what a rebuilt table has beyond its mapping', async () => {
    await db.sql(
      `CREATE TABLE t ( -- a comment, (with) 'signs
        id INTEGER PRIMARY KEY, [a b] TEXT COLLATE NOCASE UNIQUE CHECK ("a b" <> 'x,'), n INT DEFAULT (1 + 1), twice INT AS (n * 2), old INT,
        CONSTRAINT positive CHECK (n > 0)) STRICT`,
      'CREATE TABLE log (id INT)',
      'CREATE TRIGGER logged AFTER INSERT ON t BEGIN INSERT INTO log VALUES (new.id); END',
      'CREATE INDEX lowered ON t (lower("a b")) WHERE n > 1',
      'CREATE VIEW seen AS SELECT twice FROM t',
      `INSERT INTO t ("a b") VALUES ('one')`,
    );
    await db.change((schema) => schema.dropColumn('t', 'old'));
    await db.sql(`INSERT INTO t ("a b", n) VALUES ('two', 5)`);
    expect(await db.rows('SELECT * FROM seen')).toEqual([[4], [10]]);
    expect(await db.rows('SELECT * FROM log')).toEqual([[1], [2]]);
    expect(await db.rows("SELECT 1 FROM sqlite_master WHERE name = 'lowered'")).toEqual([[1]]);
    for (const [values, reason] of [
      ["'ONE', 1", /UNIQUE/],
      ["'x,', 1", /CHECK/],
      ["'y', 0", /positive/],
      ["'y', 'z'", /cannot store TEXT/],
    ]) {
      expect((await errorOf(db.sql(`INSERT INTO t ("a b", n) VALUES (${values})`))).message).toMatch(reason);
    }
    await db.sql('DROP VIEW seen');
  });

  it('refuses to drop a column that a trigger or a view needs, unless that was broken before', async () => {
    await db.sql(
      'CREATE TABLE t (a INT, b INT, c INT, d INT)',
      'CREATE TRIGGER copied AFTER INSERT ON t BEGIN UPDATE t SET a = new.b; END',
      'CREATE VIEW seen AS SELECT c FROM t',
    );
    const drop = (column) => db.change((schema) => schema.dropColumn('t', column));
    expect((await errorOf(drop('b'))).message).toMatch(/trigger copied: no such column: new\.b/);
    expect((await errorOf(drop('c'))).message).toMatch(/view seen: no such column: c/);
    await db.sql('INSERT INTO t (b, c) VALUES (1, 2)');
    await db.change((schema) => (schema.dropColumn('t', 'c'), schema.addSql('DROP VIEW seen')));
    await db.sql('CREATE VIEW seen AS SELECT gone FROM t');
    await drop('d');
    await db.sql('DROP VIEW seen');
    expect([await db.tables(), await db.rows('SELECT * FROM t')]).toEqual([['t'], [[1, 1]]]);
  });

  it('accepts orphans that were there, and refuses a rebuild inside a transaction', async () => {
    await createFamily();
    await db.connection.withSession(() =>
      db.sql('PRAGMA foreign_keys = OFF', 'INSERT INTO child VALUES (2, 99)', 'PRAGMA foreign_keys = ON'),
    );
    await db.sql('CREATE TABLE crooked (child_id INT REFERENCES child (parent_id))');
    await db.change((schema) => (schema.dropColumn('parent', 'name'), schema.dropTable('crooked')));
    const error = await errorOf(
      db.connection.transactional(() => db.change((schema) => schema.dropColumn('child', 'parent_id'))),
    );
    expect(error.message).toMatch(/outside the transaction/);
    expect(await db.rows('SELECT COUNT(parent_id) FROM child')).toEqual([[2]]);
  });
}
