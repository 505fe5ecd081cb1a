import type { AssociationMetadata, JoinColumnMetadata } from '../../mapping/index.ts';
import type { Path } from '../syntax/ast.ts';
import type { SqlWriter } from './SqlWriter.ts';
import { equalities, ownerOf, tableName, type Tables } from './Tables.ts';

/** How the rows of an association's two sides meet. */
export interface Link {
  /** Of a many-to-many: its table, how that meets the owner, and its columns that refer to the target. */
  readonly pivot?: { readonly table: string; readonly condition: string; readonly targetIds: string[] };
  /** How the target meets the owner, or the pivot. */
  readonly condition: string;
}

export function linkOf(writer: SqlWriter, owner: Tables, association: AssociationMetadata, target: Tables): Link {
  const { dialect } = writer;
  const { joinTable } = association;
  if (joinTable !== undefined) {
    const alias = writer.newName('t');
    const columns = (list: readonly JoinColumnMetadata[]): string[] =>
      list.map(({ name }) => `${alias}.${dialect.identifier(name)}`);
    const targetIds = columns(joinTable.inverseJoinColumns);
    const condition = equalities(columns(joinTable.joinColumns), owner.ids);
    return {
      pivot: { table: `${tableName(dialect, joinTable)} AS ${alias}`, condition, targetIds },
      condition: equalities(target.ids, targetIds),
    };
  }
  const [holder, referred] = association.owning ? [owner, target] : [target, owner];
  const owning = association.owning ? association : target.metadata.associations[association.mappedBy!]!;
  const keys = owning.joinColumns.map(({ name }) => holder.column(ownerOf(holder.metadata, owning), name));
  return { condition: equalities(keys, referred.ids) };
}

/** The `FROM … WHERE …` of a collection's elements, and the columns of their ids. */
export function elementsOf(writer: SqlWriter, path: Path): { sql: string; ids: string[]; elements: Tables } {
  const owner = writer.tablesOf(path.alias);
  const association = owner.metadata.associations[path.property!]!;
  const elements = writer.newTables(writer.symbols.registry.get(association.target));
  const { pivot, condition } = linkOf(writer, owner, association, elements);
  const restrictions = writer.restrictions(elements);
  const conditions = [condition, ...restrictions].join(' AND ');
  if (pivot === undefined) {
    return { sql: `FROM ${elements.own(false)} WHERE ${conditions}`, ids: elements.ids, elements };
  }
  const join = restrictions.length === 0 ? '' : ` INNER JOIN ${elements.own(true)} ON ${conditions}`;
  return { sql: `FROM ${pivot.table}${join} WHERE ${pivot.condition}`, ids: pivot.targetIds, elements };
}
