import type { CollectionContents, CollectionKey } from '../collections/CollectionContents.ts';
import { stateOf } from '../entities/EntityState.ts';
import type { RemoteModel } from '../model/EntityModel.ts';
import { applyCriteria } from './criteria.ts';
import type { EntityLoader } from './EntityLoader.ts';
import type { Select } from './Select.ts';

/** Answers questions about a collection without loading it. */
export class ExtraLazyLoader {
  constructor(private readonly loader: EntityLoader) {}

  async count<T>(contents: CollectionContents<T>): Promise<number> {
    const { added, removed } = contents.difference();
    const stored = await this.select(contents).count();
    return stored + added.length - (await this.countStored(contents, [...added, ...removed]));
  }

  async contains<T>(contents: CollectionContents<T>, item: T): Promise<boolean> {
    return contents.has(item) || (!contents.removed?.has(item) && (await this.countStored(contents, [item])) > 0);
  }

  async get<T>(contents: CollectionContents<T>, key: CollectionKey): Promise<T | undefined> {
    const { indexBy, orderBy } = contents.association!;
    if (indexBy === undefined) {
      return /^\d{1,15}$/.test(String(key)) ? (await this.slice(contents, Number(key), 1))[0] : undefined;
    }
    return (
      await this.read<T>(
        applyCriteria(this.select(contents), { [indexBy]: key })
          .orderBy(orderBy)
          .limit(1, 0),
      )
    )[0];
  }

  slice<T>(contents: CollectionContents<T>, offset: number, length: number | undefined): Promise<T[]> {
    return this.read(this.select(contents).orderBy(contents.association!.orderBy).limit(length, offset));
  }

  private async countStored<T>(contents: CollectionContents<T>, items: readonly T[]): Promise<number> {
    const { target } = this.relationOf(contents);
    const ids = items.flatMap((item) => {
      const state = item instanceof target.root.entityClass ? stateOf(item) : undefined;
      return state?.id === undefined || state.status === 'new' ? [] : [state.id];
    });
    return ids.length === 0 ? 0 : this.select(contents).whereIds(ids).count();
  }

  private async read<T>(select: Select): Promise<T[]> {
    return (await this.loader.hydrate(select.model, await select.rows())) as T[];
  }

  private relationOf<T>({ owner, association }: CollectionContents<T>): RemoteModel {
    return stateOf(owner!)!.model.relations.get(association!.name) as RemoteModel;
  }

  private select<T>(contents: CollectionContents<T>): Select {
    const relation = this.relationOf(contents);
    const select = this.loader.select(relation.target);
    select.within(relation, [stateOf(contents.owner!)!.id!]);
    return select;
  }
}
