import type {
  ForeignKey,
  ForeignKeyDefinition,
  Index,
  IndexDefinition,
  Table,
  TableDefinition,
} from '../model/definitions.ts';
import { plain } from '../model/definitions.ts';
import { foreignKeyName, indexName, sameName } from '../model/names.ts';

// The shortest definitions of what a database holds: made-up names and defaults are left out.

export function describeIndex(table: Table, { name, ...index }: Index): IndexDefinition {
  return plain({ name: sameName(name, indexName(table.name, index)) ? undefined : name, ...index });
}

export function describeForeignKey(
  table: Table,
  { name, onDelete, onUpdate, ...key }: ForeignKey,
): ForeignKeyDefinition {
  const rule = (stated: typeof onDelete): typeof onDelete =>
    stated === 'NO ACTION' || stated === 'RESTRICT' ? undefined : stated;
  const isMadeUp = sameName(name, foreignKeyName(table.name, key));
  return plain({ name: isMadeUp ? undefined : name, ...key, onDelete: rule(onDelete), onUpdate: rule(onUpdate) });
}

export function describeTable(table: Table): TableDefinition {
  return plain({
    ...table,
    columns: table.columns.map(plain),
    indexes: table.indexes.filter(({ stored }) => !stored?.isCustom).map((index) => describeIndex(table, index)),
    foreignKeys: table.foreignKeys.map((key) => describeForeignKey(table, key)),
  });
}
