import type { Condition, From, Join, Name, Select, SelectItem, Value } from '../syntax/ast.ts';
import { linkOf } from './collections.ts';
import { storedPath } from './operands.ts';
import type { SqlWriter } from './SqlWriter.ts';
import { ownerOf } from './Tables.ts';

/** One term of ORDER BY. */
export interface SortKey {
  readonly sql: string;
  readonly descending: boolean;
}

function writeJoin(writer: SqlWriter, { left, range, condition }: Join): string {
  const type = left ? ' LEFT JOIN ' : ' INNER JOIN ';
  const source = writer.symbols.source(range.alias);
  const tables = writer.tablesOf(source);
  const link = source.via && linkOf(writer, writer.tablesOf(source.via.parent), source.via.association, tables);
  const conditions = [
    ...(link ? [link.condition] : []),
    ...writer.restrictions(tables),
    ...(condition ? [writer.condition(condition)] : []),
  ];
  const pivot = link?.pivot ? `${type}${link.pivot.table} ON ${link.pivot.condition}` : '';
  return `${pivot}${type}${tables.own(true)} ON ${conditions.join(' AND ') || '1 = 1'}${tables.subclassJoins()}`;
}

function writeFrom(writer: SqlWriter, { range, joins }: From): string {
  const tables = writer.tablesOf(range.alias);
  return tables.own(false) + tables.subclassJoins() + joins.map((join) => writeJoin(writer, join)).join('');
}

export function writeWhere(
  writer: SqlWriter,
  roots: readonly Name[],
  where: Condition | undefined,
  further: readonly string[] = [],
): string {
  const conditions = [
    ...(where ? [writer.condition(where)] : []),
    ...roots.flatMap((alias) => writer.restrictions(writer.tablesOf(alias))),
    ...further,
  ];
  return conditions.length === 0 ? '' : ` WHERE ${conditions.join(' AND ')}`;
}

/** The columns that make one group for each entity, and let all its fields be selected. */
function groupingOf(writer: SqlWriter, alias: Name): string[] {
  const tables = writer.tablesOf(alias);
  const { metadata } = tables;
  if (writer.dialect.name !== 'mysql') {
    const parents = metadata.inheritance === 'JOINED' ? metadata.parents : [];
    return [...new Set([tables.main, ...parents, ...tables.used])].flatMap((entity) => tables.idsIn(entity));
  }
  const keys = Object.values(metadata.associations).flatMap((association) =>
    association.joinColumns.map(({ name }) => tables.column(ownerOf(metadata, association), name)),
  );
  const fields = Object.values(metadata.fields).map((field) => tables.column(ownerOf(metadata, field), field.column));
  return [...new Set([...tables.ids, ...fields, ...keys])];
}

/** The alias whose entity a value names: `p`, or `item` after `SELECT p AS item`. */
function entityNamedBy(writer: SqlWriter, value: Value): Name | undefined {
  if (value.kind === 'path') {
    return value.property === undefined ? value.alias : undefined;
  }
  const selected = value.kind === 'variable' ? writer.symbols.variable(value.name).selected : undefined;
  return selected?.kind === 'entity' ? selected.alias : undefined;
}

/** A value of GROUP BY or ORDER BY. There, every database knows a column by its name when that stands alone. */
function writeKeys(writer: SqlWriter, value: Value, named: readonly SelectItem[]): readonly string[] {
  const columns = value.kind === 'path' ? storedPath(writer, value).columns : [];
  if (columns.length > 1) {
    return columns;
  }
  return [writer.withNamedColumns(value.kind === 'variable' ? named : [], () => writer.value(value))];
}

/** From FROM to HAVING. The select list is written first, because it decides which tables are needed. */
export function writeBody(writer: SqlWriter, select: Select, furtherConditions?: readonly string[]): string {
  const { from, where, groupBy, having, items } = select;
  const roots = from.map(({ range }) => range.alias);
  let sql = ` FROM ${from.map((part) => writeFrom(writer, part)).join(writer.dialect.crossJoin)}`;
  sql += writeWhere(writer, roots, where, furtherConditions);
  if (groupBy.length > 0) {
    const keys = groupBy.flatMap((value) => {
      const alias = entityNamedBy(writer, value);
      return alias ? groupingOf(writer, alias) : writeKeys(writer, value, items);
    });
    sql += ` GROUP BY ${keys.join(', ')}`;
  }
  if (having !== undefined) {
    // In HAVING, PostgreSQL knows no selected names, and MySQL no other columns than the selected and grouped ones.
    const named = writer.dialect.name === 'mysql' ? items : [];
    sql += ` HAVING ${writer.withNamedColumns(named, () => writer.condition(having))}`;
  }
  return sql;
}

/** The terms that the query itself orders by. `named` are the values that can be called by their columns. */
export function sortKeysOf(writer: SqlWriter, { orderBy }: Select, named: readonly SelectItem[]): SortKey[] {
  return orderBy.flatMap(({ value, descending }) => {
    const alias = entityNamedBy(writer, value);
    return (alias ? writer.tablesOf(alias).ids : writeKeys(writer, value, named)).map((sql) => ({ sql, descending }));
  });
}

export function writeOrderBy(keys: readonly SortKey[]): string {
  const terms = keys
    .filter((key, index) => keys.findIndex(({ sql }) => sql === key.sql) === index)
    .map(({ sql, descending }) => (descending ? `${sql} DESC` : sql));
  return terms.length === 0 ? '' : ` ORDER BY ${terms.join(', ')}`;
}

export function writeSubselect(writer: SqlWriter, select: Select): string {
  const [item] = select.items as [SelectItem];
  const { selected } = item;
  let list: string;
  if (selected.kind === 'entity') {
    list = writer.tablesOf(selected.alias).ids.join(', ');
  } else {
    const isComputed = selected.kind !== 'path' && selected.kind !== 'group';
    writer.unnamedValues += Number(isComputed && item.name === undefined);
    const variable = { sql: writer.value(selected as Value), column: writer.newName('c') };
    writer.variables.set(item, variable);
    list = `${variable.sql} AS ${variable.column}`;
  }
  const body = writeBody(writer, select);
  return `SELECT ${select.distinct ? 'DISTINCT ' : ''}${list}${body}${writeOrderBy(sortKeysOf(writer, select, [item]))}`;
}
