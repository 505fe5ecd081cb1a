import { type EntityPlan, ownerOf } from '../../../dql/index.ts';
import type { ClassMetadata, ColumnShape } from '../../../mapping/index.ts';
import type { Row } from '../../drivers/Driver.ts';
import type { OrmContext } from '../../OrmContext.ts';
import { OrmError } from '../../OrmError.ts';
import type { RowValue } from './assemble.ts';

/** Reads an entity's columns as a record, for array and scalar results. */
export class EntityLayout {
  private readonly idColumns: readonly number[];
  private readonly discriminator: number | undefined;
  private readonly byClass = new Map<string, readonly RowValue[]>();

  constructor(
    private readonly context: OrmContext,
    private readonly plan: EntityPlan,
    private readonly hasForeignKeys: boolean,
  ) {
    const { root, identifierColumns, discriminator } = plan.metadata;
    this.idColumns = identifierColumns.map((column) => plan.columnOf(root, column)!);
    this.discriminator = discriminator && plan.columnOf(root, discriminator.column.name);
  }

  /** What tells the row's entity from others, or undefined when the row has none. */
  idOf(row: Row): unknown {
    const first = row[this.idColumns[0]!];
    if (first === null) {
      return undefined;
    }
    const isPlain = this.idColumns.length === 1 && typeof first !== 'object';
    return isPlain ? first : JSON.stringify(this.idColumns.map((column) => row[column]));
  }

  /** The fields that the row's own class has. */
  record(row: Row): Record<string, unknown> {
    const record: Record<string, unknown> = {};
    for (const { key, read } of this.valuesOf(this.classOf(row))) {
      record[key] = read(row);
    }
    return record;
  }

  /** The fields of the class and of all its subclasses. */
  get allValues(): RowValue[] {
    const { name, subclasses } = this.plan.metadata;
    const values = Map.groupBy(
      [name, ...subclasses].flatMap((entity) => this.valuesOf(entity)),
      ({ key }) => key,
    );
    // Two subclasses may each have a field of one name.
    return [...values].map(([key, readers]) => ({
      key,
      read: (row) => readers.reduce<unknown>((found, { read }) => found ?? read(row), null),
    }));
  }

  private classOf(row: Row): string {
    const { name, discriminator } = this.plan.metadata;
    if (this.discriminator === undefined) {
      return name;
    }
    const value = String(row[this.discriminator]);
    if (!Object.hasOwn(discriminator!.map, value)) {
      throw new OrmError('invalid_value', `A row of ${name} has "${value}" as its discriminator, which no class has.`);
    }
    return discriminator!.map[value]!;
  }

  private valuesOf(entity: string): readonly RowValue[] {
    const values = this.byClass.get(entity) ?? this.listValues(this.context.metadata.get(entity));
    this.byClass.set(entity, values);
    return values;
  }

  private listValues(metadata: ClassMetadata): RowValue[] {
    const { fields, associations, polymorphic, discriminator, root } = metadata;
    const value = (key: string, entity: string, column: string, shape: ColumnShape): RowValue[] => {
      const index = this.plan.columnOf(entity, column);
      const { fromDatabase } = this.context.connection.types.converter(shape);
      return index === undefined ? [] : [{ key, read: (row) => fromDatabase(row[index]) }];
    };
    const keys = [
      ...Object.values(associations)
        .filter(({ id }) => id || this.hasForeignKeys)
        .map((association) => ({ property: association, columns: association.joinColumns })),
      ...Object.values(this.hasForeignKeys ? polymorphic : {}).map((reference) => ({
        property: reference,
        columns: [reference.typeColumn, reference.idColumn],
      })),
    ];
    return [
      ...Object.values(fields).flatMap((field) => value(field.name, ownerOf(metadata, field), field.column, field)),
      ...(discriminator ? value(discriminator.column.name, root, discriminator.column.name, discriminator.column) : []),
      ...keys.flatMap(({ property, columns }) =>
        columns.flatMap((column) => value(column.name, ownerOf(metadata, property), column.name, column)),
      ),
    ];
  }
}
