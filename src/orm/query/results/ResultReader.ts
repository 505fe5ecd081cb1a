import { type ColumnPlan, type ObjectPlan, QueryError, type ResultPlan, type ScalarPlan } from '../../../dql/index.ts';
import { andThen, type MaybePromise, messageOf, setOwn } from '../../../support/index.ts';
import type { Row } from '../../drivers/Driver.ts';
import type { OrmContext } from '../../OrmContext.ts';
import type { QueryHints } from '../QueryOptions.ts';
import { assemble, type Result, type RowValue } from './assemble.ts';
import { EntityLayout } from './EntityLayout.ts';
import { ManagedBuilder } from './ManagedBuilder.ts';
import { RecordBuilder } from './RecordBuilder.ts';

export type HydrationMode = 'object' | 'array' | 'scalar';

type Constructor = new (...values: unknown[]) => object;

/** Turns the rows of one query into results. It keeps what can be worked out once, and nothing of a request. */
export class ResultReader {
  private values: readonly RowValue[] | undefined;
  private entityReaders: Array<ReturnType<OrmContext['reader']>> | undefined;
  private readonly layouts = new Map<boolean, readonly EntityLayout[]>();

  constructor(
    private readonly context: OrmContext,
    readonly plan: ResultPlan,
    private readonly dql: string,
  ) {}

  /** Imports the classes of `NEW`. It must have ended before `read` is called. */
  prepare(): Promise<void> | undefined {
    if (this.values !== undefined) {
      return undefined;
    }
    const scalars = this.plan.scalars.map((scalar) => this.scalarValue(scalar));
    if (this.plan.objects.length === 0) {
      this.values = scalars;
      return undefined;
    }
    return Promise.all(this.plan.objects.map((object) => this.objectValue(object))).then((objects) => {
      this.values = [...scalars, ...objects];
    });
  }

  /** As in Doctrine, an array result repeats an entity that is selected alone for each of its rows, but in a page. */
  read(rows: readonly Row[], mode: HydrationMode, hints: QueryHints, isPage = false): MaybePromise<Result> {
    const { entities } = this.plan;
    if (mode === 'scalar') {
      return this.readScalars(rows, hints);
    }
    if (mode === 'array' || entities.length === 0) {
      const builder = new RecordBuilder(entities, this.layoutsFor(hints), this.keyOf, entities.length === 1 && !isPage);
      return assemble(this.plan, this.values!, builder, rows);
    }
    return this.readEntities(rows, hints);
  }

  /** A key is the value that its field has, unless that is an object, which a Map could not look up. */
  private readonly keyOf = ({ column, shape }: ColumnPlan, row: Row): unknown => {
    const value = shape ? this.context.types.converter(shape).fromDatabase(row[column]) : row[column];
    return typeof value === 'object' ? row[column] : value;
  };

  private readEntities(rows: readonly Row[], hints: QueryHints): MaybePromise<Result> {
    const { context, plan, keyOf } = this;
    const readers = (this.entityReaders ??= plan.entities.map(({ metadata, columnOf }) =>
      context.reader(metadata, columnOf),
    ));
    const builder = new ManagedBuilder(plan.entities, readers, context.hydrate(hints), keyOf);
    const result = assemble(plan, this.values!, builder, rows);
    return andThen(builder.finish(), () => result);
  }

  /** As in Doctrine, the fields of a selected entity are converted, and values that are selected one by one are not. */
  private readScalars(rows: readonly Row[], hints: QueryHints): Result {
    const { entities, scalars, objects } = this.plan;
    const values: RowValue[] = [
      ...[...scalars, ...objects.flatMap((object) => object.arguments)].map(({ key, column }) => ({
        key,
        read: (row: Row) => row[column],
      })),
      ...this.layoutsFor(hints).flatMap((layout, index) =>
        layout.allValues.map(({ key, read }) => ({ key: `${entities[index]!.alias}_${key}`, read })),
      ),
    ];
    return rows.map((row) => {
      const record = {};
      values.forEach(({ key, read }) => setOwn(record, key, read(row)));
      return record;
    });
  }

  private layoutsFor({ includeMetaColumns = false }: QueryHints): readonly EntityLayout[] {
    const layouts =
      this.layouts.get(includeMetaColumns) ??
      this.plan.entities.map((entity) => new EntityLayout(this.context, entity, includeMetaColumns));
    this.layouts.set(includeMetaColumns, layouts);
    return layouts;
  }

  private scalarValue({ key, column, shape }: ScalarPlan): RowValue {
    const converter = shape && this.context.connection.types.converter(shape);
    return { key, read: converter ? (row) => converter.fromDatabase(row[column]) : (row) => row[column] };
  }

  private async objectValue(object: ObjectPlan): Promise<RowValue> {
    const Target = await this.classFor(object);
    const values = object.arguments.map((scalar) => this.scalarValue(scalar));
    return { key: object.key, read: (row) => new Target(...values.map(({ read }) => read(row))) };
  }

  private async classFor({ className, position, arguments: values }: ObjectPlan): Promise<Constructor> {
    const place = { dql: this.dql, position };
    let found: object | undefined;
    try {
      found = await this.context.options.dql?.loadClass?.(className.replace(/^\\/, ''));
    } catch (cause) {
      throw new QueryError('semantic', messageOf(cause), place, { cause });
    }
    const Target = found as Constructor | undefined;
    if (Target === undefined) {
      throw new QueryError(
        'semantic',
        `There is no class "${className}". Name it in full, as App\\Dto\\Summary.`,
        place,
      );
    }
    if (Target.length > values.length) {
      const message = `The constructor of ${className} has ${Target.length} parameters without a default value, and is given ${values.length}.`;
      throw new QueryError('semantic', message, place);
    }
    return Target;
  }
}
