import type { ClassMetadata, ColumnShape } from '../../mapping/index.ts';
import type { Name, Path, Value } from '../syntax/ast.ts';
import type { Counterpart } from './Slots.ts';
import type { SqlWriter } from './SqlWriter.ts';
import { ownerOf } from './Tables.ts';

/** A path, or something that stands for one, as the columns that hold it. */
export interface Stored {
  readonly columns: readonly string[];
  readonly counterpart: Counterpart;
}

/** The types of an entity's id columns. */
function identifierShapes({ identifier, fields, associations }: ClassMetadata): ColumnShape[] {
  return identifier.flatMap<ColumnShape>((property) => fields[property] ?? associations[property]!.joinColumns);
}

export function entityCounterpart(metadata: ClassMetadata): Counterpart {
  return { kind: 'entity', metadata, shapes: identifierShapes(metadata) };
}

/** One column as it is, several as a row value. */
export function tuple(columns: readonly string[]): string {
  return columns.length === 1 ? columns[0]! : `(${columns.join(', ')})`;
}

function storedAlias(writer: SqlWriter, alias: Name): Stored {
  const tables = writer.tablesOf(alias);
  return { columns: tables.ids, counterpart: entityCounterpart(tables.metadata) };
}

export function storedPath(writer: SqlWriter, path: Path): Stored {
  const { symbols } = writer;
  const target = symbols.target(path);
  const tables = writer.tablesOf(path.alias);
  const columns = (property: { declaredBy: string }, names: ReadonlyArray<{ name: string }>): string[] =>
    names.map(({ name }) => tables.column(ownerOf(tables.metadata, property), name));
  switch (target.kind) {
    case 'id':
      return storedAlias(writer, path.alias);
    case 'field': {
      const { field } = target;
      return { columns: columns(field, [{ name: field.column }]), counterpart: { kind: 'column', shape: field } };
    }
    case 'polymorphic': {
      const { reference } = target;
      const counterpart: Counterpart = { kind: 'polymorphic', reference };
      return { columns: columns(reference, [reference.typeColumn, reference.idColumn]), counterpart };
    }
    case 'association': {
      const { association } = target;
      if (!association.owning) {
        const message = `${path.alias.text}.${association.name} is an inverse side, and has no column. LEFT JOIN it, and use the alias of the join.`;
        symbols.fail(message, path.position, path.alias);
      }
      const counterpart = entityCounterpart(symbols.registry.get(association.target));
      return { columns: columns(association, association.joinColumns), counterpart };
    }
  }
}

export function storedIdentity(writer: SqlWriter, path: Path, field: Name | undefined): Stored {
  const { columns, counterpart } = storedPath(writer, path);
  if (counterpart.kind === 'polymorphic' && field === undefined) {
    return { columns: columns.slice(1), counterpart: { kind: 'column', shape: counterpart.reference.idColumn } };
  }
  const { identifierColumns = [], fields = {} } = counterpart.kind === 'entity' ? counterpart.metadata : {};
  const index = field === undefined ? 0 : identifierColumns.indexOf(fields[field.text]?.column ?? '');
  if (index === -1 || counterpart.kind !== 'entity') {
    const message = `"${field!.text}" is not an id field of the entity that ${path.alias.text}.${path.property} refers to.`;
    return writer.symbols.fail(message, field!.position);
  }
  return { columns: [columns[index]!], counterpart: { kind: 'column', shape: counterpart.shapes[index]! } };
}

/** What a parameter that meets the value should be converted to, when that is known. */
export function counterpartOf(writer: SqlWriter, value: Value): Counterpart | undefined {
  switch (value.kind) {
    case 'path':
      return storedPath(writer, value).counterpart;
    case 'identity':
      return storedIdentity(writer, value.path, value.field).counterpart;
    case 'group':
      return counterpartOf(writer, value.inner);
    case 'aggregate':
      return value.name === 'MIN' || value.name === 'MAX' ? counterpartOf(writer, value.argument) : undefined;
    case 'call':
      return value.name === 'COALESCE' ? counterpartOf(writer, value.arguments[0]!) : undefined;
    case 'variable': {
      const { selected } = writer.symbols.variable(value.name);
      return selected.kind === 'entity' || selected.kind === 'new' ? undefined : counterpartOf(writer, selected);
    }
    default:
      return undefined;
  }
}

/** Whether SQLite may hold the value as a blob, to keep all its digits. */
export function isWideDecimal({ dialect }: SqlWriter, counterpart: Counterpart | undefined): boolean {
  const shape = counterpart?.kind === 'column' ? counterpart.shape : undefined;
  return dialect.name === 'sqlite' && shape?.type === 'decimal' && (shape.precision ?? 0) > 15;
}

/** One side of an equality. Unlike other values, it may have several columns. */
export function writeEquated(writer: SqlWriter, value: Value, other: Counterpart | undefined): string {
  if (value.kind !== 'path') {
    return writer.value(value, other);
  }
  const { columns, counterpart } = storedPath(writer, value);
  if (other?.kind === 'polymorphic' && counterpart.kind === 'entity') {
    const { targets, name } = other.reference;
    const type = Object.keys(targets).find((key) => targets[key] === counterpart.metadata.root);
    if (type === undefined) {
      writer.symbols.fail(`"${name}" never refers to a ${counterpart.metadata.name}.`, value.position, value.alias);
    }
    const isText = writer.dialect.name === 'postgresql' && other.reference.idColumn.type === 'string';
    return tuple([writer.dialect.string(type), isText ? `CAST(${columns[0]} AS text)` : columns[0]!]);
  }
  return tuple(columns);
}
