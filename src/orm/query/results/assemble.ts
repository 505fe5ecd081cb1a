import type { ColumnPlan, EntityPlan, ResultPlan } from '../../../dql/index.ts';
import { setOwn } from '../../../support/index.ts';
import type { Row } from '../../drivers/Driver.ts';

/** Makes the entities of rows, as objects or as records. `index` is that of their plan. */
export interface EntityBuilder {
  /** The same object for the same entity, unless each row should count. */
  root(index: number, row: Row): object | null;
  /** Also puts it into its parent. */
  child(index: number, row: Row, parent: object): object | null;
  keyOf(key: ColumnPlan, row: Row): unknown;
}

/** Something that is computed from each row: a scalar, or a new object. */
export interface RowValue {
  readonly key: string;
  read(row: Row): unknown;
}

export type Result = unknown[] | Map<unknown, unknown>;

function isIndexed({ entities, indexBy }: ResultPlan): boolean {
  return indexBy !== undefined || entities.some((entity) => entity.into === undefined && entity.indexBy !== undefined);
}

/** Folds rows into a result that has each root entity once. Values go to the row's last root entity, as in Doctrine. */
export function assemble(
  plan: ResultPlan,
  values: readonly RowValue[],
  builder: EntityBuilder,
  rows: readonly Row[],
): Result {
  const { entities, isRecord } = plan;
  const elements: unknown[] = [];
  const keys: unknown[] | undefined = isIndexed(plan) ? [] : undefined;
  const places = entities.map(({ into }) => (into || rows.length === 1 ? undefined : new Map<object, number>()));
  const current: Array<object | null> = [];
  let unkeyed = 0;

  const add = (element: unknown, row: Row, indexBy: ColumnPlan | undefined): number => {
    keys?.push(indexBy === undefined ? unkeyed++ : builder.keyOf(indexBy, row));
    return elements.push(element) - 1;
  };
  const addRoot = ({ key, indexBy }: EntityPlan, index: number, row: Row): number => {
    const entity = builder.root(index, row);
    current[index] = entity;
    let place = entity === null ? undefined : places[index]?.get(entity);
    if (place === undefined) {
      place = add(isRecord ? { [key]: entity } : entity, row, entity === null ? undefined : indexBy);
      if (entity !== null) {
        places[index]?.set(entity, place);
      }
    }
    return place;
  };

  for (const row of rows) {
    let place = entities.length > 0 ? 0 : add(isRecord ? {} : values[0]!.read(row), row, plan.indexBy);
    for (let index = 0; index < entities.length; index++) {
      const entity = entities[index]!;
      if (entity.into === undefined) {
        place = addRoot(entity, index, row);
      } else {
        const parent = current[entity.into.parent];
        current[index] = parent ? builder.child(index, row, parent) : null;
      }
    }
    if (isRecord) {
      for (const value of values) {
        setOwn(elements[place] as Record<string, unknown>, value.key, value.read(row));
      }
    }
  }
  return keys === undefined ? elements : new Map(keys.map((key, index) => [key, elements[index]]));
}
