import type { MaybePromise } from '../../support/index.ts';
import { contentsOf } from '../collections/Collection.ts';
import type { CollectionContents, CollectionKey } from '../collections/CollectionContents.ts';
import type { Row } from '../drivers/Driver.ts';
import { type EntityState, type Siblings, stateOf } from '../entities/EntityState.ts';
import { defineValue } from '../entities/instantiate.ts';
import { trackedCollection } from '../entities/lazyProperties.ts';
import type { RemoteModel, ToOneModel } from '../model/EntityModel.ts';
import { keyOf } from '../model/identifiers.ts';
import type { IdentityMap } from '../unit-of-work/IdentityMap.ts';
import type { EntityReader, Layout } from './EntityReader.ts';
import { completeFields, discardChanges, fillFields, markUnreadProperties, targetOf } from './fillEntity.ts';

export interface HydrationOptions {
  /** Overwrites entities that are loaded already, and with that their unflushed changes. */
  readonly refresh?: boolean | undefined;
  /** Changes to the entities that it loads are never flushed. */
  readonly readOnly?: boolean | undefined;
}

interface Collected {
  readonly items: Set<object>;
  keys?: Map<object, CollectionKey>;
}

/** Turns the rows of one result into managed entities. */
export class Hydration {
  private readonly siblings: Siblings = { states: [] };
  private readonly filled: EntityState[] = [];
  private collected: Map<CollectionContents<object>, Collected> | undefined;
  /** To-ones that a join found empty although they have a key, as when a filter hides the target. */
  private hidden: Array<readonly [EntityState, ToOneModel]> | undefined;

  constructor(
    private readonly identityMap: IdentityMap,
    private readonly options: HydrationOptions = {},
  ) {}

  /** The entity of a row, or null when it has none. One that is loaded already is left as it is. */
  entity(reader: EntityReader, row: Row): object | null {
    const id = reader.readId(row);
    if (id === undefined) {
      return null;
    }
    const [store, key] = [this.identityMap.storeOf(reader.model), keyOf(id)];
    let state = store.get(key) ?? this.identityMap.dormant?.recall(reader.model, key);
    if (state === undefined) {
      const layout = reader.layoutOf(row);
      state = layout.factory.create(this.identityMap, id);
      this.fill(state, layout, row);
      store.set(key, state);
    } else if (state.filledBy !== this && state.status !== 'new') {
      this.revisit(state, reader, row);
    }
    this.adopt(state);
    return state.entity;
  }

  /** Notes the target of a to-one that was joined. */
  link(owner: object, property: string, target: object | null): void {
    const state = stateOf(owner)!;
    const relation = state.model.relations.get(property);
    if (relation?.kind === 'inverse') {
      setInverse(state, relation, target);
    } else if (relation?.kind === 'reference' && state.unread?.has(property)) {
      state.entity[property] = target;
      relation.slots.forEach(({ index }, part) => (state.snapshot[index] = target && stateOf(target)!.id![part]));
    } else if (relation?.kind === 'reference' && target === null && state.filledBy === this && !relation.metadata.id) {
      (this.hidden ??= []).push([state, relation]);
    }
  }

  /** Notes an item of a collection; null notes that it may be empty. One that is loaded already is left as it is. */
  collect(owner: object, property: string, item: object | null, key?: CollectionKey): void {
    const state = stateOf(owner)!;
    const relation = state.model.relations.get(property);
    const contents = relation?.kind === 'collection' ? contentsOf(trackedCollection(state, relation)) : undefined;
    if (contents === undefined || contents.isLoaded) {
      return;
    }
    let collected = (this.collected ??= new Map<CollectionContents<object>, Collected>()).get(contents);
    if (collected === undefined) {
      this.collected.set(contents, (collected = { items: new Set() }));
    }
    if (item !== null) {
      collected.items.add(item);
      if (key !== undefined) {
        (collected.keys ??= new Map()).set(item, key);
      }
    }
  }

  /** Sets the relations, loads the eager ones and fires `postLoad`. Until then the entities are not whole. */
  finish(): MaybePromise<void> {
    const { lifecycle } = this.identityMap.context;
    const vague: EntityState[] = [];
    let hasMoreToDo = false;
    for (const state of this.filled) {
      this.setReferences(state, vague);
      hasMoreToDo ||= state.model.eager.length > 0 || lifecycle.isObserved('postLoad', state.model);
    }
    for (const [state, { name, slots }] of this.hidden ?? []) {
      if (!state.writes?.has(name) && !(state.entity[name] && stateOf(state.entity[name])?.isLoaded)) {
        state.entity[name] = null;
        slots.forEach(({ index }) => (state.snapshot[index] = null));
      }
    }
    for (const state of this.filled) {
      state.writes?.forEach((value, key) => (state.entity[key] = value));
      state.writes = state.filledBy = undefined;
      state.isLoaded = true;
    }
    this.collected?.forEach(({ items, keys }, contents) => contents.fill([...items], keys));
    const { completions } = this.identityMap.loader;
    return hasMoreToDo || vague.length > 0 ? completions.run(() => this.loadTheRest(vague)) : completions.wait();
  }

  private revisit(state: EntityState, reader: EntityReader, row: Row): void {
    if (!state.isLoaded || this.options.refresh) {
      const layout = reader.layoutOf(row);
      if (state.isLoaded) {
        discardChanges(state);
      }
      layout.factory.awaken(state);
      this.fill(state, layout, row);
    } else if (state.unread?.size) {
      completeFields(state, reader.layoutOf(row), row);
    }
  }

  private fill(state: EntityState, layout: Layout, row: Row): void {
    fillFields(state, layout, row);
    if (layout.isPartial) {
      markUnreadProperties(state, layout);
    }
    state.row = row;
    state.positions = layout.positions;
    state.filledBy = this;
    state.isReadOnly = this.options.readOnly === true && state.writes === undefined;
    this.filled.push(state);
  }

  /** A guest is loaded with the entities of this result, but stays with those of its own. */
  private adopt(state: EntityState, isGuest = false): void {
    if (state.siblings !== this.siblings) {
      state.siblings = isGuest ? state.siblings : this.siblings;
      this.siblings.states.push(state);
    }
  }

  /** This waits for the last row, so that a target that is in the result too needs no reference made for it. */
  private setReferences(state: EntityState, vague: EntityState[]): void {
    const { row, positions, entity } = state;
    for (const relation of state.model.toOnes) {
      if (state.unread?.has(relation.name)) {
        continue;
      }
      const values = relation.slots.map(({ index, converter }) =>
        row === undefined ? state.snapshot[index] : converter.normalize(row[positions![index]!]),
      );
      const target = targetOf(state, relation, values);
      entity[relation.name] = target?.entity ?? null;
      if (target !== undefined) {
        this.adopt(target, target.isLoaded && target.siblings !== undefined);
        // Only its row tells its class, and `instanceof` must be right.
        if (!target.isLoaded && !target.isMissing && target.model.family.length > 1) {
          vague.push(target);
        }
      }
    }
  }

  private async loadTheRest(vague: readonly EntityState[]): Promise<void> {
    const { loader, context } = this.identityMap;
    await loader.loadEntities(vague);
    const eager = new Set(this.filled.flatMap(({ model }) => model.eager.map(({ name }) => name)));
    for (const name of eager) {
      const owners = this.filled.filter(({ model }) => model.eager.some((relation) => relation.name === name));
      await loader.loadRelation(owners, name);
    }
    for (const state of this.filled.filter(({ model }) => context.lifecycle.isObserved('postLoad', model))) {
      await context.lifecycle.notify('postLoad', state);
    }
  }
}

/** Sets an inverse one-to-one from the database, unless it is known already. A value assigned before is kept. */
function setInverse(state: EntityState, { name }: RemoteModel, target: object | null): void {
  if (state.inverses?.has(name)) {
    return;
  }
  (state.inverses ??= new Map()).set(name, target);
  if (state.model.ownAccessors.has(name)) {
    state.entity[name] = target;
  } else if (!Object.hasOwn(state.entity, name)) {
    defineValue(state.entity, name, target);
  }
}
