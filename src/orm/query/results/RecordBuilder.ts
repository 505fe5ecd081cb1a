import type { EntityPlan } from '../../../dql/index.ts';
import type { Row } from '../../drivers/Driver.ts';
import type { EntityBuilder } from './assemble.ts';
import type { EntityLayout } from './EntityLayout.ts';

type Fields = Record<string, unknown>;

/** Builds the nested plain records of one array result. */
export class RecordBuilder implements EntityBuilder {
  /** For each plan, the records by parent and id. Roots are their own plan's children. */
  private readonly known: Array<Map<object, Map<unknown, Fields>>>;

  constructor(
    private readonly plans: readonly EntityPlan[],
    private readonly layouts: readonly EntityLayout[],
    readonly keyOf: EntityBuilder['keyOf'],
    private readonly repeatsRoots: boolean,
  ) {
    this.known = plans.map(() => new Map());
  }

  root(index: number, row: Row): object | null {
    const layout = this.layouts[index]!;
    const id = layout.idOf(row);
    if (id === undefined) {
      return null;
    }
    return this.repeatsRoots ? layout.record(row) : this.find(index, row, this, id);
  }

  child(index: number, row: Row, parent: object): object | null {
    const { into, indexBy } = this.plans[index]!;
    const { name, toMany } = into!.association;
    const owner = parent as Fields;
    const id = this.layouts[index]!.idOf(row);
    owner[name] ??= toMany ? (indexBy === undefined ? [] : new Map()) : null;
    if (id === undefined) {
      return null;
    }
    if (!toMany) {
      return (owner[name] ??= this.layouts[index]!.record(row)) as Fields;
    }
    return this.find(index, row, parent, id, (record) => {
      const held = owner[name] as Fields[] | Map<unknown, Fields>;
      if (Array.isArray(held)) {
        held.push(record);
      } else {
        held.set(indexBy ? this.keyOf(indexBy, row) : held.size, record);
      }
    });
  }

  private find(index: number, row: Row, parent: object, id: unknown, onNew?: (record: Fields) => void): Fields {
    const byParent = this.known[index]!;
    const siblings = byParent.get(parent) ?? new Map<unknown, Fields>();
    let record = siblings.get(id);
    if (record === undefined) {
      record = this.layouts[index]!.record(row);
      byParent.set(parent, siblings.set(id, record));
      onNew?.(record);
    }
    return record;
  }
}
