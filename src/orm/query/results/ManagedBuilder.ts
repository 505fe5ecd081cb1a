import type { EntityPlan } from '../../../dql/index.ts';
import type { MaybePromise } from '../../../support/index.ts';
import type { CollectionKey } from '../../collections/CollectionContents.ts';
import type { Row } from '../../drivers/Driver.ts';
import type { EntityReader } from '../../loading/EntityReader.ts';
import type { Hydration } from '../../loading/Hydration.ts';
import type { EntityBuilder } from './assemble.ts';

/** Builds the managed entities of one result. */
export class ManagedBuilder implements EntityBuilder {
  /** For each to-one and owner, whether any row had a target. Another row or another join may find what one did not. */
  private links: Map<string, Map<object, boolean>> | undefined;

  constructor(
    private readonly plans: readonly EntityPlan[],
    private readonly readers: readonly EntityReader[],
    private readonly hydration: Hydration,
    readonly keyOf: EntityBuilder['keyOf'],
  ) {}

  root(index: number, row: Row): object | null {
    return this.hydration.entity(this.readers[index]!, row);
  }

  child(index: number, row: Row, parent: object): object | null {
    const { into, indexBy } = this.plans[index]!;
    const { name, toMany } = into!.association;
    const entity = this.hydration.entity(this.readers[index]!, row);
    if (toMany) {
      this.hydration.collect(parent, name, entity, indexBy && (this.keyOf(indexBy, row) as CollectionKey));
      return entity;
    }
    const owners = (this.links ??= new Map()).get(name) ?? new Map<object, boolean>();
    this.links.set(name, owners.set(parent, entity !== null || owners.get(parent) === true));
    if (entity !== null) {
      this.hydration.link(parent, name, entity);
    }
    return entity;
  }

  finish(): MaybePromise<void> {
    for (const [name, owners] of this.links ?? []) {
      for (const [owner, isFound] of owners) {
        if (!isFound) {
          this.hydration.link(owner, name, null);
        }
      }
    }
    return this.hydration.finish();
  }
}
