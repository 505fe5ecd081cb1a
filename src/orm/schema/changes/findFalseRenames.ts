import type { EntityManager } from '../../EntityManager.ts';
import { tableKey } from '../../model/tablesOf.ts';
import type { Catalog } from '../model/Catalog.ts';
import type { Column } from '../model/definitions.ts';
import { findNamed } from '../model/names.ts';

/**
 * A new discriminator looks like any other string or integer. This gives, for each stored column whose values name
 * no class, the name of the discriminator that it must not be taken for.
 */
export async function findFalseRenames(
  { metadata, connection }: EntityManager,
  catalog: Catalog,
): Promise<Map<Column, string>> {
  const { platform } = connection;
  const found = new Map<Column, string>();
  for (const { name, root, table, discriminator } of metadata.all) {
    const columns = catalog.get(tableKey(table))?.columns ?? [];
    if (name !== root || discriminator === undefined || findNamed(columns, discriminator.column.name)) {
      continue;
    }
    const limit = Object.keys(discriminator.map).length + 1;
    for (const column of columns.filter(({ type }) => type === discriminator.column.type)) {
      const rows = await connection.query(
        `SELECT DISTINCT ${platform.quoteIdentifier(column.name)} FROM ${platform.quoteTable(table)} LIMIT ${limit}`,
      );
      if (rows.some(([value]) => !Object.hasOwn(discriminator.map, String(value)))) {
        found.set(column, discriminator.column.name);
      }
    }
  }
  return found;
}
