import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInScope } from 'partita/scope';
import { expect, it } from 'vitest';
import { copyShopRows, openShopFile } from '../../support/databases.ts';
import { errorOf } from '../../support/project.ts';
import { loadShop, SHOP_CASES } from '../../support/shop/index.ts';
import { Ticket } from '../depot/Ticket.ts';
import { loadDepot, migrationFrom } from '../support.ts';

const statementsOf = (file) =>
  readFileSync(file, 'utf8')
    .split(';\n')
    .filter((sql) => sql.trim());

export function doctrineContract(db, platform) {
  const folder = join(import.meta.dirname, '..');
  const shopFile =
    platform === 'sqlite' ? join(SHOP_CASES, 'schema.sqlite.sql') : join(folder, `shop.doctrine.${platform}.sql`);
  const depotFile = join(folder, `depot/doctrine.${platform}.sql`);

  it('proposes nothing on the shop that Doctrine made, from any format', async () => {
    await db.sql(...statementsOf(shopFile));
    for (const format of ['yml', 'xml', 'decorators'] as const) {
      expect((await db.tool(await loadShop(format)).planUpdate({ complete: true })).statements).toEqual([]);
    }
  });

  it('proposes nothing on a database of every type and option that Doctrine made', async () => {
    await db.sql(...statementsOf(depotFile));
    expect((await db.tool(await loadDepot()).planUpdate({ complete: true })).statements).toEqual([]);
  });

  it('adds to that database a table that refers to its texts', async () => {
    await db.sql(...statementsOf(depotFile), 'DROP TABLE visit');
    const tool = db.tool(await loadDepot());
    await tool.update();
    expect(await db.tables()).toContain('visit');
    expect((await tool.planUpdate()).statements).toEqual([]);
  });

  it('generates ids on the tables that Doctrine made, and drops them with their sequences', async () => {
    await db.sql(...statementsOf(depotFile));
    const tool = db.tool(await loadDepot());
    const tickets = [new Ticket(), new Ticket()];
    await runInScope(() => (tool.entityManager.persist(...tickets), tool.entityManager.flush()));
    expect(tickets.map(({ id }) => id)).toEqual([1, 2]);
    await tool.drop();
    await db.sql(...statementsOf(depotFile));
  });

  it('has no diff after it is created, and refuses to be created twice', async () => {
    const tool = db.tool(await loadDepot());
    await tool.create();
    expect((await tool.planUpdate()).statements).toEqual([]);
    expect((await errorOf(tool.create())).message).toMatch(/has .*"crate".* already/);
  });

  it('has no diff after a diff migration, which can be reverted', async () => {
    const tool = db.tool(await loadDepot());
    const migrator = db.migrator({ one: migrationFrom(await db.migrator({}).diff(tool)) });
    await migrator.migrate();
    expect((await migrator.diff(tool)).up).toEqual([]);
    expect((await tool.planUpdate()).statements).toEqual([]);
    await migrator.migrate('first');
    expect(await db.tables()).toEqual([]);
  });

  it('reads tables as definitions that create the same tables', async () => {
    await db.sql(...statementsOf(depotFile));
    const tables = await db.bare.readTables();
    const { columns } = tables.find(({ name }) => name === 'crate');
    expect(columns.filter(({ name }) => ['label', 'price', 'span', 'data', 'open'].includes(name))).toEqual([
      { name: 'label', type: 'string', length: 40, default: "it's ?", comment: 'Shown, (as is)' },
      { name: 'price', type: 'decimal', precision: 12, scale: 3, default: expect.stringMatching(/^1\.50*$/) },
      { name: 'open', type: 'boolean', default: true },
      { name: 'span', type: 'dateinterval', nullable: true },
      { name: 'data', type: 'json', nullable: true },
    ]);
    await db.bare.drop({ fullDatabase: true });
    await db.toolFor(tables).create();
    expect((await db.toolFor(tables).planUpdate()).statements).toEqual([]);
  });

  it('is emptied and dropped whatever its rows refer to, and other tables stay', async () => {
    const tool = db.tool(await loadShop());
    if (platform === 'sqlite') {
      openShopFile(db.connection.settings.path).close();
    } else {
      await tool.create();
      await runInScope(() => copyShopRows(db.connection));
    }
    await db.sql('CREATE TABLE notes (id INT)', 'INSERT INTO notes VALUES (1)');
    expect((await tool.planUpdate()).statements).toEqual([]);
    expect((await tool.planUpdate({ complete: true })).losses).toEqual(['The table "notes" is dropped, with 1 row.']);
    expect((await errorOf(tool.purge({ except: ['order_line'] }))).message).toMatch(
      /"order_line" are to stay, but refer to/,
    );

    await tool.purge({ except: ['tag'] });
    expect(await db.rows('SELECT COUNT(*) FROM shop_user')).toEqual([[0]]);
    expect(await db.rows('SELECT COUNT(*) FROM tag')).not.toEqual([[0]]);
    await tool.drop();
    expect(await db.tables()).toEqual(['notes']);
  });
}
