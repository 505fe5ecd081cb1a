import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { ID, migrationFrom } from '../support.ts';

const table = (name, columns, more = {}) => ({ name, columns: [ID, ...columns], primaryKey: ['id'], ...more });
const text = (name, more = {}) => ({ name, type: 'string', length: 100, nullable: true, ...more });

const TEXTS = [
  "it's",
  'a\\b',
  "\\'; DROP TABLE t; --",
  'two\nlines;\n\nand ?',
  ' padded ',
  'NULL',
  'CURRENT_TIMESTAMP',
  "nextval('x')",
  '"q" `b` $1 :name',
  'é 日本 🎉',
  '(1)',
  "'quoted'::text",
  '0',
  'true',
  '/* c */',
  '100%_',
];

export function diffContract(db, platform) {
  /** Goes from one mapping to the next by a migration, checks that nothing is left, and comes back. */
  async function roundTrip(before, after, fill = async () => {}) {
    await db.toolFor(before).create();
    await fill();
    const diff = await db.migrator({}).diff(db.toolFor(after), { complete: true });
    const migrator = db.migrator({ step: migrationFrom(diff) });
    await migrator.migrate();
    expect((await db.toolFor(after).planUpdate({ complete: true })).statements).toEqual([]);
    await migrator.migrate('prev');
    expect((await db.toolFor(before).planUpdate({ complete: true })).statements).toEqual([]);
    return diff;
  }

  it('keeps defaults and comments as text', async () => {
    const columns = TEXTS.flatMap((value, at) => [
      text(`s${at}`, { default: value, comment: value }),
      { name: `t${at}`, type: 'text', default: value },
    ]);
    const tool = db.toolFor([table('t', columns, { comment: TEXTS[2] })]);
    await tool.create();
    await db.sql('INSERT INTO t (id) VALUES (1)');
    expect(await db.rows('SELECT * FROM t')).toEqual([[1, ...TEXTS.flatMap((value) => [value, value])]]);
    expect((await tool.planUpdate()).statements).toEqual([]);
  });

  it('takes any name for a table, a column or an index', async () => {
    const names = ['order', 'constructor', 'with space', 'a.b', 'MixedCase', '7', 'é'];
    const indexes = names.map((name) => ({ name: `ix ${name}`, columns: [name] }));
    const foreignKeys = [{ columns: ['parent id'], foreignTable: 'Select', foreignColumns: ['id'] }];
    const parent = { name: 'parent id', type: 'integer', nullable: true };
    const after = table('Select', [...names.map((name) => text(name)), parent], {
      indexes: [...indexes, { columns: ['parent id'] }],
      foreignKeys,
    });
    await roundTrip([table('Select', [])], [after]);
  });

  it('sees a default that differs only in case', async () => {
    const { up } = await roundTrip(
      [table('t', [text('a', { default: 'open' })])],
      [table('t', [text('a', { default: 'Open' })])],
    );
    expect(up).toEqual([['changeColumn', 't', text('a', { default: 'Open' })]]);
  });

  it('takes one column that goes and one like it that comes for a rename, and says so', async () => {
    const indexed = (name) => [table('t', [text(name)], { indexes: [{ columns: [name] }] })];
    const diff = await roundTrip(indexed('nick'), indexed('alias'), () =>
      db.sql("INSERT INTO t (nick) VALUES ('kept')"),
    );
    expect(diff).toMatchObject({
      up: [['renameColumn', 't', 'nick', 'alias']],
      losses: [],
      cautions: [expect.stringContaining('"t.nick"')],
    });
    expect(await db.rows('SELECT nick FROM t')).toEqual([['kept']]);
  });

  it('guesses no rename between several candidates, and counts the values that are lost', async () => {
    const fill = () => db.sql("INSERT INTO t (a, b) VALUES ('x', NULL), ('y', NULL)");
    const { losses } = await roundTrip([table('t', [text('a'), text('b')])], [table('t', [text('c')])], fill);
    expect(losses).toEqual(['The column "t.a" is dropped, with 2 values.']);
  });

  it('warns of a new column that existing rows have no value for', async () => {
    const { cautions } = await roundTrip([table('t', [])], [table('t', [text('a', { nullable: false }), text('b')])]);
    expect(cautions).toEqual([expect.stringMatching(/"t.a" has no default/)]);
  });

  it('has no diff for the SQL types that custom types declare', async () => {
    const declared = [
      { sqlite: 'POINT', postgresql: 'INET', mysql: "ENUM('a', 'b')" },
      { sqlite: 'INT8', postgresql: 'integer[]', mysql: 'MEDIUMINT UNSIGNED' },
      { postgresql: 'TIMESTAMP(6) WITH TIME ZONE', mysql: 'DATETIME(6)' },
    ];
    const columns = declared.map((sqlType, at) => ({ name: `c${at}`, type: 'datetime', nullable: true, sqlType }));
    await roundTrip([table('t', columns)], [table('t', [])]);
  });

  it('widens an id together with the columns that refer to it', async () => {
    const model = (type) => [
      { name: 'parent', columns: [{ ...ID, type }], primaryKey: ['id'] },
      table('child', [{ name: 'parent_id', type }], {
        indexes: [{ columns: ['parent_id'] }],
        foreignKeys: [{ columns: ['parent_id'], foreignTable: 'parent', foreignColumns: ['id'], onDelete: 'CASCADE' }],
      }),
    ];
    await roundTrip(model('integer'), model('bigint'), () =>
      db.sql('INSERT INTO parent VALUES (4)', 'INSERT INTO child VALUES (1, 4)'),
    );
    expect(await db.rows('SELECT * FROM child')).toEqual([[1, 4]]);
  });

  it('moves a primary key to a new generated column', async () => {
    const code = text('code', { nullable: false });
    await roundTrip([{ name: 't', columns: [code], primaryKey: ['code'] }], [table('t', [code])], () =>
      db.sql("INSERT INTO t VALUES ('a'), ('b')"),
    );
    expect(await db.rows('SELECT * FROM t ORDER BY code')).toEqual([['a'], ['b']]);
  });

  it('turns a generated id into a part of a composite key', async () => {
    const line = { name: 'line', type: 'integer' };
    await roundTrip(
      [table('t', [line])],
      [{ name: 't', columns: [{ name: 'id', type: 'integer' }, line], primaryKey: ['id', 'line'] }],
    );
  });

  it('adds a default to a text, and removes a collation, when a migration says so', async () => {
    const collation = { sqlite: 'NOCASE', postgresql: 'C', mariadb: 'utf8mb4_bin' }[platform];
    const tool = db.toolFor([
      table('t', [
        { name: 'a', type: 'text' },
        text('b', { collation }),
        text('c', { collation: 'utf8mb4_unicode_ci' }),
      ]),
    ]);
    await tool.create();
    expect((await tool.planUpdate()).statements).toEqual([]);
    expect((await db.table('t')).columns[2].collation).toBe(collation);
    await db.change(
      (schema) => (
        schema.changeColumn('t', { name: 'a', type: 'text', default: 'x' }),
        schema.changeColumn('t', text('b'))
      ),
    );
    expect((await db.table('t')).columns.slice(1, 3)).toEqual([{ name: 'a', type: 'text', default: 'x' }, text('b')]);
  });

  it('goes on after the highest id when ids become generated', async () => {
    await db
      .toolFor([{ name: 't', columns: [{ name: 'id', type: 'integer' }, text('a')], primaryKey: ['id'] }])
      .create();
    await db.sql('INSERT INTO t (id) VALUES (41)');
    await db.toolFor([table('t', [text('a')])]).update();
    await db.sql("INSERT INTO t (a) VALUES ('new')");
    expect(await db.rows('SELECT id FROM t ORDER BY id')).toEqual([[41], [42]]);
  });

  it('creates, alters and drops sequences', async () => {
    const model = (allocationSize) => [
      {
        name: 't',
        columns: [{ ...ID, sequence: { name: 'numbers', allocationSize, initialValue: 100 } }],
        primaryKey: ['id'],
      },
    ];
    await roundTrip(model(1), model(20));
    if (platform === 'postgresql') {
      expect(await db.rows("SELECT nextval('numbers')")).toEqual([[100]]);
    }
    await db.toolFor(model(1)).drop();
    await roundTrip([table('t', [])], model(5));
  });

  it('keeps tables in a schema', async () => {
    const schema = `${db.connection.settings.dbname ?? 'main'}_other`;
    const foreignKeys = [{ columns: ['t_id'], foreignTable: 't', foreignColumns: ['id'] }];
    const inner = table(`${schema}.t`, [{ name: 't_id', type: 'integer', comment: 'inner' }], {
      foreignKeys,
      indexes: [{ columns: ['t_id'] }],
    });
    const tool = db.toolFor([table('t', [{ name: 't_id', type: 'integer', comment: 'outer' }]), inner]);
    try {
      await tool.create();
      expect((await tool.planUpdate()).statements).toEqual([]);
      await tool.drop();
      expect(await tool.readTables()).toEqual([]);
    } finally {
      await (platform === 'mariadb' && db.sql(`DROP SCHEMA IF EXISTS ${schema}`));
    }
  });

  it('leaves alone the indexes and checks that no mapping can describe', async () => {
    const tool = db.toolFor([table('t', [text('a')])]);
    await db.sql(
      `CREATE TABLE t (id ${{ sqlite: 'INTEGER', postgresql: 'SERIAL', mariadb: 'INT AUTO_INCREMENT' }[platform]} PRIMARY KEY, a VARCHAR(100), CHECK (a <> 'x'))`,
      'CREATE INDEX newest ON t (a DESC)',
    );
    expect((await tool.planUpdate()).statements).toEqual([]);
  });

  it('finds through the migrations a change that only another platform would see', async () => {
    const model = (column) => db.toolFor([table('t', [{ name: 'a', nullable: true, ...column }])]);
    const migrator = db.migrator({ one: migrationFrom(await db.migrator({}).diff(model({ type: 'json' }))) });
    await migrator.migrate();
    expect(await migrator.diff(model({ type: 'json', jsonb: true }))).toMatchObject({
      up: [['changeColumn', 't', { type: 'json', jsonb: true }]],
      down: [['changeColumn', 't', { type: 'json' }]],
    });
  });

  it('gets from any schema to any other, and back', async () => {
    const shape = fc.oneof(
      fc.record(
        {
          type: fc.constant('string'),
          length: fc.constantFrom(60, 90),
          default: fc.constantFrom(...TEXTS),
          fixed: fc.boolean(),
        },
        { requiredKeys: ['type', 'length'] },
      ),
      fc.record(
        {
          type: fc.constantFrom('smallint', 'integer', 'bigint', 'float'),
          default: fc.constantFrom(0, 7),
          unsigned: fc.boolean(),
        },
        { requiredKeys: ['type'] },
      ),
      fc.record({
        type: fc.constant('decimal'),
        precision: fc.constant(8),
        scale: fc.constantFrom(1, 2),
        default: fc.constantFrom('-1.5', 3),
      }),
      fc.record(
        { type: fc.constantFrom('date', 'datetime', 'datetimetz'), default: fc.constant('2020-01-02') },
        { requiredKeys: ['type'] },
      ),
      fc.record({ type: fc.constant('boolean'), default: fc.boolean() }),
      fc.record({ type: fc.constantFrom('guid', 'time', 'binary', 'dateinterval') }),
    );
    const column = fc.tuple(
      shape,
      fc.record({ nullable: fc.boolean(), comment: fc.constantFrom(...TEXTS) }, { requiredKeys: [] }),
      fc.constantFrom('none', 'index', 'unique'),
    );
    const tableOf = (name) =>
      fc
        .tuple(
          fc.dictionary(fc.constantFrom('a', 'b', 'c'), column),
          fc.constantFrom(undefined, 'CASCADE', 'SET NULL', 'RESTRICT'),
        )
        .map(([columns, onDelete]) => {
          const entries = Object.entries(columns);
          const link = onDelete ? [{ name: 'link', type: 'integer', nullable: true }] : [];
          return table(name, [...entries.map(([key, [type, more]]) => ({ name: key, ...type, ...more })), ...link], {
            indexes: [
              ...entries
                .filter(([, entry]) => entry[2] !== 'none')
                .map(([key, entry]) => ({ columns: [key], unique: entry[2] === 'unique' })),
              ...link.map(() => ({ columns: ['link'] })),
            ],
            foreignKeys: link.map(() => ({ columns: ['link'], foreignTable: 'one', foreignColumns: ['id'], onDelete })),
          });
        });
    const model = fc.tuple(tableOf('one'), fc.option(tableOf('two'))).map((tables) => tables.filter(Boolean));
    const property = fc.asyncProperty(model, model, async (before, after) => {
      await db.bare.drop({ fullDatabase: true });
      await roundTrip(before, after);
    });
    await fc.assert(property, { seed: 5, numRuns: platform === 'sqlite' ? 8 : 2, endOnFailure: true });
  });
}
