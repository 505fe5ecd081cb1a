import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Connection, EntityManager, SchemaTool } from 'partita/orm';
import { expect, it } from 'vitest';
import { loadShop, SHOP_CASES } from '../support/shop/index.ts';

const { tables } = JSON.parse(readFileSync(join(SHOP_CASES, 'schema.json'), 'utf8'));
const byName = (items) => Object.fromEntries(items.map(({ name, ...item }) => [name, item]));

function asColumn({ default: value, nullable = false, ...column }) {
  return {
    ...column,
    nullable,
    ...(value !== undefined && { default: String(typeof value === 'boolean' ? Number(value) : value) }),
  };
}

it.each(['yml', 'xml', 'decorators'] as const)(
  'derives the tables, columns and keys of schema.json from %s',
  async (format) => {
    await using connection = new Connection({ url: 'sqlite:///:memory:' });
    const tool = new SchemaTool(new EntityManager({ connection, metadata: await loadShop(format) }));
    await tool.create();
    const storedTables = await tool.readTables();
    const { statements } = await tool.planCreate();
    expect(tool.mappedTables.map(({ name }) => name).sort()).toEqual(Object.keys(tables).sort());
    for (const { name, columns } of tool.mappedTables) {
      const { foreignKeys, indexes, uniqueIndexes, ...expected } = tables[name];
      const stored = storedTables.find((table) => table.name === name);
      expect(byName(columns.map(asColumn)), name).toEqual(byName(expected.columns));
      expect(stored.primaryKey, name).toEqual(expected.primaryKey);

      const created = statements.find((sql) => sql.startsWith(`create table \`${name}\``));
      const names = [...created.matchAll(/constraint `(\w+)`/g)].map(([, key]) => key);
      const keys = (stored.foreignKeys ?? []).map((key, at) => ({ name: names[at], onDelete: null, ...key }));
      expect(byName(keys), name).toEqual(byName(foreignKeys.map((key) => ({ onDelete: null, ...key }))));

      const list = await connection.fetchAll(
        `SELECT list.name, "unique", group_concat(info.name) AS columns
       FROM pragma_index_list(?) list, pragma_index_info(list.name) info WHERE origin = 'c' GROUP BY 1`,
        [name],
      );
      const flat = (items, unique) =>
        items.map((index) => ({ name: index.name, unique, columns: index.columns.join() }));
      expect(byName(list), name).toEqual(byName([...flat(indexes, 0), ...flat(uniqueIndexes, 1)]));
    }
  },
);
