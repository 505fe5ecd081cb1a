import type { ClassMetadata } from '../../mapping/index.ts';
import { entityCounterpart, storedPath, tuple, writeEquated } from '../sql/operands.ts';
import type { Counterpart, SqlTemplate } from '../sql/Slots.ts';
import type { SqlWriter } from '../sql/SqlWriter.ts';
import { ownerOf, tableName } from '../sql/Tables.ts';
import { writeWhere } from '../sql/writeClauses.ts';
import type { Delete, Update } from '../syntax/ast.ts';

/** An UPDATE or a DELETE. */
export interface ChangePlan {
  readonly kind: 'update' | 'delete';
  readonly metadata: ClassMetadata;
  /** The whole change; or, when there are `steps`, a SELECT of the ids and then of the values that they need. */
  readonly sql: SqlTemplate;
  /** Under joined inheritance, a statement for each table. */
  readonly steps: readonly SqlTemplate[] | undefined;
  /** Whether the steps use selected values, and so must run for one row at a time. */
  readonly rowByRow: boolean;
}

type Assignment = Update['assignments'][number];

/** The entity whose table holds what is assigned to, and the column there. */
function destinationOf(writer: SqlWriter, { path }: Assignment): { entity: string; column: string } {
  const { metadata } = writer.tablesOf(path.alias);
  const target = writer.symbols.target(path);
  if (storedPath(writer, path).columns.length === 1) {
    if (target.kind === 'field') {
      return { entity: ownerOf(metadata, target.field), column: target.field.column };
    }
    if (target.kind === 'association') {
      return { entity: ownerOf(metadata, target.association), column: target.association.joinColumns[0]!.name };
    }
  }
  return writer.symbols.fail('SET takes a field, or an association with one column.', path.position, path.alias);
}

function assignedTo(writer: SqlWriter, { path }: Assignment): Counterpart {
  const { counterpart } = storedPath(writer, path);
  return counterpart.kind === 'column' ? { ...counterpart, isAssigned: true } : counterpart;
}

function writeAssigned(writer: SqlWriter, assignment: Assignment): string {
  return writeEquated(writer, assignment.value, assignedTo(writer, assignment));
}

function planInOneTable(writer: SqlWriter, statement: Update | Delete, metadata: ClassMetadata): string {
  const { dialect } = writer;
  const { alias } = statement.range;
  const table = tableName(dialect, metadata.table);
  // MariaDB allows no alias in a DELETE from one table.
  const isUnaliased = statement.kind === 'delete' && dialect.name === 'mysql';
  const tables = isUnaliased ? writer.newTables(metadata, () => table) : writer.tablesOf(alias);
  writer.setTables(alias, tables);
  const declaration = isUnaliased ? table : tables.declaration(tables.main);
  if (statement.kind === 'delete') {
    return `DELETE FROM ${declaration}${writeWhere(writer, [alias], statement.where)}`;
  }
  const assignments = statement.assignments.map(
    (item) => `${dialect.identifier(destinationOf(writer, item).column)} = ${writeAssigned(writer, item)}`,
  );
  return `UPDATE ${declaration} SET ${assignments.join(', ')}${writeWhere(writer, [alias], statement.where)}`;
}

function whereIds(writer: SqlWriter, metadata: ClassMetadata): string {
  const columns = metadata.identifierColumns.map((column) => writer.dialect.identifier(column));
  return ` WHERE ${tuple(columns)} IN (${writer.slots.mark({ kind: 'ids', counterpart: entityCounterpart(metadata) })})`;
}

/** An UPDATE for each table. A value that reads other tables is added to `selected`, and computed before any change. */
function planUpdates(writer: SqlWriter, statement: Update, metadata: ClassMetadata, selected: string[]): string[] {
  const { alias } = statement.range;
  const all = writer.tablesOf(alias);
  const groups = Map.groupBy(statement.assignments, (assignment) => destinationOf(writer, assignment).entity);
  return [...groups].map(([entity, assignments]) => {
    const name = writer.newName('t');
    const parts = assignments.map((assignment) => {
      const counterpart = assignedTo(writer, assignment);
      const column = writer.dialect.identifier(destinationOf(writer, assignment).column);
      const local = writer.newTables(metadata, () => name);
      const namesBefore = writer.nameCount;
      writer.setTables(alias, local);
      const sql = writeEquated(writer, assignment.value, counterpart);
      writer.setTables(alias, all);
      if (writer.nameCount === namesBefore && local.used.every((used) => used === entity)) {
        return `${column} = ${sql}`;
      }
      const index = selected.push(writeAssigned(writer, assignment)) - 1;
      return `${column} = ${writer.slots.mark({ kind: 'computed', column: index })}`;
    });
    const table = tableName(writer.dialect, writer.symbols.registry.get(entity).table);
    return `UPDATE ${table} AS ${name} SET ${parts.join(', ')}${whereIds(writer, metadata)}`;
  });
}

function planDeletes(writer: SqlWriter, metadata: ClassMetadata): string[] {
  return [...metadata.subclasses.toReversed(), metadata.name, ...metadata.parents].map((entity) => {
    const { table } = writer.symbols.registry.get(entity);
    return `DELETE FROM ${tableName(writer.dialect, table)}${whereIds(writer, metadata)}`;
  });
}

export function planChange(writer: SqlWriter, statement: Update | Delete): ChangePlan {
  const { slots } = writer;
  const { kind, range, where } = statement;
  const { metadata } = writer.symbols.source(range.alias);
  if (metadata.inheritance !== 'JOINED') {
    const sql = slots.template(planInOneTable(writer, statement, metadata));
    return { kind, metadata, sql, steps: undefined, rowByRow: false };
  }
  const tables = writer.tablesOf(range.alias);
  const selected = tables.ids;
  const steps = kind === 'update' ? planUpdates(writer, statement, metadata, selected) : planDeletes(writer, metadata);
  const lock = writer.dialect.lock('write', [tables.alias(metadata.root)]);
  const sql = `SELECT ${selected.join(', ')} FROM ${tables.own(false)}${writeWhere(writer, [range.alias], where)}${lock}`;
  return {
    kind,
    metadata,
    sql: slots.template(sql),
    steps: steps.map((step) => slots.template(step)),
    rowByRow: selected.length > metadata.identifierColumns.length,
  };
}
