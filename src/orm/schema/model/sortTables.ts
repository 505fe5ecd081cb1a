import type { TableDefinition } from './definitions.ts';

/** Each table after those that it refers to, as far as cycles allow. */
export function sortTables<T extends TableDefinition>(tables: readonly T[]): T[] {
  const waiting = new Map(tables.map((table) => [table.name, table]));
  const sorted: T[] = [];
  const visit = (name: string): void => {
    const table = waiting.get(name);
    if (table !== undefined) {
      waiting.delete(name);
      table.foreignKeys?.forEach(({ foreignTable }) => visit(foreignTable));
      sorted.push(table);
    }
  };
  tables.forEach(({ name }) => visit(name));
  return sorted;
}
