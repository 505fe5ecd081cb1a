import type { ColumnShape } from '../../mapping/index.ts';
import type { Source } from '../semantics/Symbols.ts';
import { storedPath } from '../sql/operands.ts';
import type { SqlWriter } from '../sql/SqlWriter.ts';
import { ownerOf } from '../sql/Tables.ts';
import type { EntitySelection, NewObject, Path, Select, SelectItem, Value } from '../syntax/ast.ts';
import type { ColumnPlan, EntityPlan, ObjectPlan, ResultPlan, ScalarPlan } from './ResultPlan.ts';

interface Selection {
  readonly source: Source;
  readonly item: SelectItem & { readonly selected: EntitySelection };
}

function shapeOfType(type: string | undefined): ColumnShape | undefined {
  return type === undefined ? undefined : { type, options: {} };
}

/** The columns of a query, and the plan that reads them. */
export class SelectList {
  readonly plan: ResultPlan;
  /** The selected aliases, in the order in which they are declared. */
  readonly sources: readonly Source[];
  readonly #columns: Array<{ readonly sql: string; readonly name: string }> = [];
  readonly #scalars: ScalarPlan[] = [];
  readonly #objects: ObjectPlan[] = [];

  constructor(
    private readonly writer: SqlWriter,
    private readonly select: Select,
  ) {
    const selections = this.#selections();
    this.sources = selections.map(({ source }) => source);
    const hasUnnamedRoot = selections.some(({ source, item }) => !source.via && !item.name);
    let unnamedObjects = Number(hasUnnamedRoot);
    for (const item of select.items) {
      const { selected, name } = item;
      if (selected.kind === 'new') {
        this.#addObject(selected, name?.text ?? String(unnamedObjects++));
      } else if (selected.kind !== 'entity') {
        this.#addValue(item, selected);
      }
    }
    const entities = selections.map((selection) => this.#addEntity(selection));
    const indexBy = entities.length === 0 ? this.#indexPaths()[0] : undefined;
    const isRecord =
      this.#scalars.length > 0 ||
      this.#objects.length > (entities.length > 0 ? 0 : 1) ||
      selections.some(({ source, item }) => !source.via && item.name);
    if (entities.length + this.#scalars.length + this.#objects.length === 0) {
      writer.symbols.fail('Everything that the query selects is HIDDEN.', select.items[0]!.name?.position ?? 0);
    }
    this.plan = {
      entities,
      scalars: this.#scalars,
      objects: this.#objects,
      isRecord,
      indexBy: indexBy && this.#addPath(indexBy),
    };
  }

  get sql(): string {
    return this.#columns.map(({ sql, name }) => `${sql} AS ${name}`).join(', ');
  }

  #selections(): Selection[] {
    const { symbols } = this.writer;
    return [...symbols.names.declarations.keys()].flatMap((alias) => {
      const item = this.select.items.find(
        ({ selected }) => selected.kind === 'entity' && selected.alias.text === alias,
      );
      const selection = item as Selection['item'] | undefined;
      return selection ? [{ source: symbols.source(selection.selected.alias), item: selection }] : [];
    });
  }

  #indexPaths(): Path[] {
    return this.select.from.flatMap((from) => [from, ...from.joins].flatMap(({ indexBy }) => indexBy ?? []));
  }

  #add(written: string, shape?: ColumnShape): number {
    // PostgreSQL cannot tell whether two json values are equal.
    const isCast = this.select.distinct && shape?.type === 'json' && this.writer.dialect.name === 'postgresql';
    const sql = isCast ? `CAST(${written} AS text)` : written;
    const known = this.#columns.findIndex((column) => column.sql === sql);
    return known === -1 ? this.#columns.push({ sql, name: this.writer.newName('c') }) - 1 : known;
  }

  #addPath(path: Path): ColumnPlan {
    const { columns, counterpart } = storedPath(this.writer, path);
    if (columns.length > 1) {
      this.writer.symbols.fail('This is stored in several columns. Name one field.', path.position, path.alias);
    }
    const idShape = counterpart.kind === 'entity' ? counterpart.shapes[0] : undefined;
    const shape = counterpart.kind === 'column' ? counterpart.shape : idShape;
    return { column: this.#add(columns[0]!, shape), shape };
  }

  #addScalar(value: Value, key: string): ScalarPlan {
    if (value.kind === 'path') {
      return { key, ...this.#addPath(value) };
    }
    const isBoolean = value.kind === 'literal' && value.type === 'boolean';
    const shape = shapeOfType(value.kind === 'custom' ? value.node.returnType : isBoolean ? 'boolean' : undefined);
    return { key, column: this.#add(this.#asNumber(value, this.writer.value(value))), shape };
  }

  /** Servers make a decimal of the sum or average of integers, which would arrive as a string. */
  #asNumber(value: Value, sql: string): string {
    const { writer } = this;
    if (value.kind !== 'aggregate' || value.argument.kind !== 'path' || !/^(SUM|AVG)$/.test(value.name)) {
      return sql;
    }
    const { counterpart } = storedPath(writer, value.argument);
    if (counterpart.kind !== 'column' || !/^(smallint|integer)$/.test(counterpart.shape.type)) {
      return sql;
    }
    if (writer.dialect.name === 'mysql') {
      return value.name === 'SUM' ? `CAST(${sql} AS SIGNED)` : `(${sql} + 0e0)`;
    }
    // Under DISTINCT, PostgreSQL sorts only by what is selected to the letter.
    const isCast = writer.dialect.name === 'postgresql' && value.name === 'AVG' && !this.select.distinct;
    return isCast ? `CAST(${sql} AS double precision)` : sql;
  }

  #addValue(item: SelectItem, value: Value): void {
    const { writer } = this;
    const field = value.kind === 'path' ? value.property : undefined;
    const scalar = this.#addScalar(value, item.name?.text ?? field ?? String(++writer.unnamedValues));
    const { sql, name } = this.#columns[scalar.column]!;
    writer.variables.set(item, { sql, column: name });
    if (!item.hidden) {
      this.#scalars.push(scalar);
    }
  }

  #addObject({ className, arguments: values }: NewObject, key: string): void {
    const scalars = values.map((value) => this.#addScalar(value, String(++this.writer.unnamedValues)));
    this.#objects.push({ key, className: className.text, position: className.position, arguments: scalars });
  }

  #addEntity({ source, item }: Selection): EntityPlan {
    const { writer } = this;
    const { metadata, via, alias } = source;
    const tables = writer.tablesOf(source);
    const wanted = item.selected.partial?.properties;
    const indexes = new Map<string, number>();
    const add = (entity: string, column: string, shape?: ColumnShape): void =>
      void indexes.set(`${entity}.${column}`, this.#add(tables.column(entity, column), shape));
    metadata.identifierColumns.forEach((column) => add(metadata.root, column));
    if (metadata.discriminator !== undefined) {
      add(metadata.root, metadata.discriminator.column.name);
    }
    for (const name of [metadata.name, ...(wanted ? [] : metadata.subclasses)]) {
      const { fields, associations, polymorphic } = writer.symbols.registry.get(name);
      for (const field of Object.values(fields)) {
        if (wanted === undefined || wanted.includes(field.name)) {
          add(ownerOf(metadata, field), field.column, field);
        }
      }
      for (const association of Object.values(associations)) {
        association.joinColumns.forEach((column) => add(ownerOf(metadata, association), column.name));
      }
      for (const reference of Object.values(polymorphic)) {
        [reference.typeColumn, reference.idColumn].forEach((column) => add(ownerOf(metadata, reference), column.name));
      }
    }
    const mappedIndex = via?.association.indexBy;
    const indexBy =
      this.#indexPaths().find((path) => path.alias.text === alias) ??
      (mappedIndex === undefined ? undefined : pathTo(item.selected, mappedIndex));
    return {
      alias,
      metadata,
      key: item.name?.text ?? '0',
      into: via && { parent: this.sources.indexOf(via.parent), association: via.association },
      indexBy: indexBy && this.#addPath(indexBy),
      columnOf: (entity, column) => indexes.get(`${entity}.${column}`),
    };
  }
}

/** A path that the mapping implies, and that the query does not spell out. */
export function pathTo({ alias }: Pick<EntitySelection, 'alias'>, property: string): Path {
  return { kind: 'path', alias, property, position: alias.position, accepts: [] };
}
