import { expect, it } from 'vitest';
import { Bicycle, Truck, Vehicle } from '../../orm/fixtures/fleet.ts';
import { mapClasses } from '../../support/mapping.ts';
import { errorOf } from '../../support/project.ts';
import { ID, migrationOf } from '../support.ts';

const decimal = (precision, scale) => ({ type: 'decimal', precision, scale });
const STRING = { type: 'string', length: 60 };

export function lossesContract(db, platform) {
  const create = (columns) => db.change((schema) => schema.createTable('t', { columns }));
  async function lossesOf(up) {
    const migrator = db.migrator({ asked: migrationOf(up) });
    return migrator.losses(await migrator.plan());
  }

  it('recognises plain SQL that destroys data, however it is written', async () => {
    await create([{ name: 'a', ...STRING }]);
    const destructive = [
      'ALTER TABLE t DROP a',
      'ALTER TABLE t ADD b INT, DROP "key"',
      'ALTER TABLE t CHANGE a a VARCHAR(2)',
      'ALTER TABLE t ALTER a TYPE NUMERIC(4, 0)',
      '/* two\nlines */ DELETE FROM t',
      'WITH old AS (SELECT 1) DELETE FROM t',
      'SELECT 1; DROP TABLE t',
    ];
    const harmless = [
      'ALTER TABLE t ALTER a DROP NOT NULL, DROP FOREIGN KEY fk, DROP CONSTRAINT c',
      "ALTER TABLE t ADD type TEXT DEFAULT 'drop column'",
      "INSERT INTO t VALUES ('; delete it') -- ; drop table t",
    ];
    const losses = await lossesOf((schema) => [...destructive, ...harmless].forEach((sql) => schema.addSql(sql)));
    expect(losses).toEqual(destructive.map((sql) => `This statement can destroy data: ${sql}`));
  });

  it('gives values the form of their new type, and warns of none that it keeps whole', async () => {
    const wide = '12345678901234567890.05';
    const bytes = (text) => (platform === 'sqlite' ? Buffer.from(text) : text);
    const cases = [
      [decimal(10, 2), '10.50', STRING, '10.50'],
      [decimal(30, 2), bytes(wide), STRING, wide],
      [decimal(30, 2), '9007199254740993', STRING, '9007199254740993.00'],
      [decimal(30, 18), '-9.3', STRING, '-9.300000000000000000'],
      [decimal(30, 18), '0.000000000000000123', STRING, '0.000000000000000123'],
      [decimal(30, 2), bytes(wide), decimal(32, 4), bytes(`${wide}00`)],
      [{ type: 'date' }, '2024-01-31', { type: 'datetime' }, '2024-01-31 00:00:00'],
      [{ type: 'integer' }, 5, decimal(12, 2), '5.00'],
      [{ type: 'integer' }, 5, { type: 'float' }, 5],
    ];
    await create(cases.map(([from], at) => ({ name: `c${at}`, ...from })));
    await db.connection.executeStatement('INSERT INTO t VALUES (?)', [cases.map(([, value]) => value)]);
    const up = (schema) => cases.forEach(([, , to], at) => schema.changeColumn('t', { name: `c${at}`, ...to }));
    expect(await lossesOf(up)).toEqual([]);
    await db.change(up);
    for (const [at, [, , , value]] of cases.entries()) {
      expect(await db.connection.fetchValue(`SELECT COUNT(*) FROM t WHERE c${at} = ?`, [value]), `c${at}`).toBe(1);
    }
  });

  it('converts the values that a type of another kind can hold', async () => {
    const wide = '12345678901234567890.05';
    const cases = [
      [decimal(10, 2), '1.75', { type: 'integer' }, 2],
      [{ type: 'float' }, -2.25, { type: 'bigint' }, -2],
      [STRING, wide, decimal(30, 2), platform === 'sqlite' ? Buffer.from(wide) : wide],
      [STRING, '5.000000000000000000', decimal(30, 18), '5.000000000000000000'],
      [STRING, '2024-01-31', { type: 'datetime' }, '2024-01-31 00:00:00'],
      [STRING, 'héllo', { type: 'blob' }, Buffer.from('héllo')],
      [{ type: 'blob' }, Buffer.from('héllo'), STRING, 'héllo'],
    ];
    await create(cases.map(([from], at) => ({ name: `c${at}`, ...from })));
    await db.connection.executeStatement('INSERT INTO t VALUES (?)', [cases.map(([, value]) => value)]);
    await db.change((schema) => cases.forEach(([, , to], at) => schema.changeColumn('t', { name: `c${at}`, ...to })));
    const count = ([, , , value], at) => db.connection.fetchValue(`SELECT COUNT(*) FROM t WHERE c${at} = ?`, [value]);
    expect(await Promise.all(cases.map(count))).toEqual(cases.map(() => 1));
  });

  it('never renumbers the id 0 when ids become generated', async () => {
    await db.change((schema) =>
      schema.createTable('t', { columns: [{ name: 'id', type: 'integer' }], primaryKey: ['id'] }),
    );
    await db.sql('INSERT INTO t VALUES (0), (7)');
    const outcome = await db.change((schema) => schema.changeColumn('t', ID)).catch((error) => error.message);
    expect(await db.rows('SELECT id FROM t ORDER BY id')).toEqual([[0], [7]]);
    expect(outcome).toEqual(platform === 'mariadb' ? expect.stringContaining('"t.id" holds 0') : [expect.anything()]);
  });

  it('warns that a fixed length drops trailing spaces', async () => {
    await create([{ name: 'a', ...STRING }]);
    await db.sql("INSERT INTO t VALUES ('a ')");
    expect(await lossesOf((schema) => schema.changeColumn('t', { name: 'a', ...STRING, fixed: true }))).toHaveLength(1);
  });

  it('warns when the ids in a column come to stand for the rows of another table', async () => {
    const keyTo = (foreignTable) => ({ columns: ['owner_id'], foreignTable, foreignColumns: ['id'] });
    await db.change((schema) => {
      ['person', 'team'].forEach((name) => schema.createTable(name, { columns: [ID], primaryKey: ['id'] }));
      schema.createTable('t', { columns: [{ name: 'owner_id', type: 'integer' }], foreignKeys: [keyTo('person')] });
      ['person', 'team', 't'].forEach((name) => schema.addSql(`INSERT INTO ${name} VALUES (1)`));
    });
    const pointAt = (target) => (schema) => {
      schema.renameTable('person', 'member');
      schema.dropForeignKey('t', ['owner_id']);
      schema.addForeignKey('t', keyTo(target));
    };
    expect(await lossesOf(pointAt('member'))).toEqual([]);
    expect(await lossesOf(pointAt('team'))).toEqual([
      'The column "t.owner_id" will refer to "team", but has 1 value meant for "person".',
    ]);
  });

  it('takes a column for a renamed discriminator only when its values name classes', async () => {
    const tool = db.tool(await mapClasses([Vehicle, Truck, Bicycle]));
    await tool.create();
    await db.change((schema) => schema.renameColumn('vehicle', 'dtype', 'label'));
    await db.sql("INSERT INTO vehicle (label, version) VALUES ('bicycle', 1)");
    expect(await tool.planUpdate()).toMatchObject({ losses: [], cautions: [expect.stringContaining('renamed')] });
    await db.sql("UPDATE vehicle SET label = 'Old Faithful'");
    expect(await tool.planUpdate()).toMatchObject({
      losses: ['The column "vehicle.label" is dropped, with 1 value.'],
      cautions: [expect.stringContaining('"vehicle.dtype" has no default')],
    });
  });

  it('says what to do about nulls in a column that is to allow none', async () => {
    await create([{ name: 'a', ...STRING, nullable: true }]);
    await db.sql('INSERT INTO t VALUES (NULL)');
    const error = await errorOf(db.change((schema) => schema.changeColumn('t', { name: 'a', ...STRING })));
    expect(error.message).toContain('The column "t.a" holds NULL');
  });

  it('binds a value by the type that its column has now', async () => {
    const insert = (value) => db.connection.executeStatement('INSERT INTO t (amount) VALUES (?)', [value]);
    await create([{ name: 'amount', type: 'float' }]);
    await insert(1);
    await db.change((schema) => schema.changeColumn('t', { name: 'amount', ...STRING }));
    await insert('12345678901234567890.05');
    expect(await db.rows('SELECT amount FROM t')).toContainEqual(['12345678901234567890.05']);
  });
}
