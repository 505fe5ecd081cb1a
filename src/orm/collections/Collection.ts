import { inspect } from 'node:util';
import type { AssociationMetadata } from '../../mapping/index.ts';
import { wake } from '../entities/dormancy.ts';
import { type EntityState, stateOf } from '../entities/EntityState.ts';
import { LOAD, relationNotLoaded } from '../entities/NotLoadedError.ts';
import type { ExtraLazyLoader } from '../loading/ExtraLazyLoader.ts';
import type { Entity } from '../model/EntityModel.ts';
import { isSameEntity } from '../model/identifiers.ts';
import { describeValue, OrmError } from '../OrmError.ts';
import type { Criteria } from '../query/criteria/Criteria.ts';
import { matchInDatabase } from '../query/criteria/matchInDatabase.ts';
import { matchInMemory } from '../query/criteria/matchInMemory.ts';
import { CollectionContents, type CollectionKey } from './CollectionContents.ts';

let readContents: <T>(collection: Collection<T>) => CollectionContents<T>;

/**
 * The entities of a to-many association, in order and each once. The methods that return a promise work whether or
 * not it is loaded, and so do `add` and `remove`. The others need it loaded, and throw when it is not.
 */
export class Collection<T> implements Iterable<T> {
  readonly #contents: CollectionContents<T>;

  static {
    readContents = (collection) => collection.#contents;
  }

  constructor(items: Iterable<T> = []) {
    this.#contents = new CollectionContents([...items]);
  }

  get isLoaded(): boolean {
    return this.#contents.isLoaded;
  }

  get length(): number {
    return this.#items.length;
  }

  /** Loads it, and the same collection of the other entities that came with its owner. */
  async load(): Promise<this> {
    if (!this.#contents.isLoaded) {
      const owner = this.#owner;
      await owner.identityMap.loader.loadWithSiblings(owner, this.#contents.association!.name);
    }
    return this;
  }

  /** Adds items. On the inverse side of an association, it sets their owning side too. */
  add(...items: T[]): void {
    this.#wakeOwner();
    for (const item of items) {
      linkToOwner(this.#contents, item);
      this.#contents.add(item);
    }
  }

  /** Removes an item, and on the inverse side clears its owning side. False when it is known not to be there. */
  remove(item: T): boolean {
    this.#wakeOwner();
    const contents = this.#contents;
    const { association, owner, isLoaded } = contents;
    if (
      !isLoaded &&
      association!.kind === 'oneToMany' &&
      !isSameEntity((item as Entity)[association!.mappedBy!], owner)
    ) {
      return false;
    }
    if (!isLoaded && association!.kind === 'manyToMany' && association!.orphanRemoval) {
      throw relationNotLoaded(this.#owner, association!.name);
    }
    const wasThere = contents.remove(item);
    if (wasThere) {
      unlinkFromOwner(contents, item);
    }
    return wasThere;
  }

  /** Replaces all items. Only the owning side of a many-to-many can do that without being loaded. */
  set(items: Iterable<T>): void {
    this.#wakeOwner();
    const contents = this.#contents;
    const wanted = contents.owner === undefined ? [...items] : [...new Set(items)];
    if (!contents.isLoaded && contents.association!.owning && !contents.association!.orphanRemoval) {
      contents.clearUnread();
    }
    const [previous, kept] = [this.#items, new Set(wanted)];
    wanted.filter((item) => !contents.has(item)).forEach((item) => linkToOwner(contents, item));
    previous.filter((item) => !kept.has(item)).forEach((item) => unlinkFromOwner(contents, item));
    contents.replace(wanted);
    contents.isDirty = true;
  }

  clear(): void {
    this.set([]);
  }

  /** How many items it has. An extra-lazy collection asks the database and stays unloaded; so do the next four. */
  async count(): Promise<number> {
    return this.#extraLazy?.count(this.#contents) ?? (await this.load()).length;
  }

  async contains(item: T): Promise<boolean> {
    return this.#extraLazy?.contains(this.#contents, item) ?? (await this.load()).includes(item);
  }

  async containsKey(key: CollectionKey): Promise<boolean> {
    return (await this.get(key)) !== undefined;
  }

  /** The item with a value of the `indexBy` property, or else at a position. */
  async get(key: CollectionKey): Promise<T | undefined> {
    if (this.#extraLazy !== undefined && !this.#contents.isDirty) {
      return this.#extraLazy.get(this.#contents, key);
    }
    return (await this.load()).entries().find(([other]) => String(other) === String(key))?.[1];
  }

  /** `length` items from a position on, or all from there. */
  async slice(offset: number, length?: number): Promise<T[]> {
    if (this.#extraLazy !== undefined && !this.#contents.isDirty && offset >= 0) {
      return this.#extraLazy.slice(this.#contents, offset, length);
    }
    return (await this.load()).#items.slice(offset).slice(0, length);
  }

  /** The items that match. A collection that is not loaded asks the database, and stays unloaded. */
  async matching(criteria: Criteria): Promise<T[]> {
    const { owner, association, isLoaded, isDirty } = this.#contents;
    const context = owner && stateOf(owner)?.identityMap.context;
    if (context === undefined || association === undefined) {
      return matchInMemory(this.#items, criteria);
    }
    if (isLoaded || isDirty) {
      return matchInMemory((await this.load()).#items, criteria, { context, association });
    }
    return matchInDatabase<T>(context.entityManager, context.metadata.get(association.target), criteria, {
      owner: owner!,
      association,
    });
  }

  includes(item: T): boolean {
    return this.#items.includes(item);
  }

  isEmpty(): boolean {
    return this.length === 0;
  }

  at(position: number): T | undefined {
    return this.#items.at(position);
  }

  first(): T | undefined {
    return this.at(0);
  }

  last(): T | undefined {
    return this.at(-1);
  }

  indexOf(item: T): number {
    return this.#items.indexOf(item);
  }

  map<R>(transform: (item: T, position: number) => R): R[] {
    return this.#items.map(transform);
  }

  filter<S extends T>(test: (item: T, position: number) => item is S): S[];
  filter(test: (item: T, position: number) => unknown): T[];
  filter(test: (item: T, position: number) => unknown): T[] {
    return this.#items.filter(test);
  }

  find(test: (item: T, position: number) => unknown): T | undefined {
    return this.#items.find(test);
  }

  /** Whether any item passes the test. */
  exists(test: (item: T, position: number) => unknown): boolean {
    return this.#items.some(test);
  }

  /** Whether every item passes the test. */
  forAll(test: (item: T, position: number) => unknown): boolean {
    return this.#items.every(test);
  }

  /** The items that pass the test, and those that do not. */
  partition(test: (item: T, position: number) => unknown): [T[], T[]] {
    const groups = Map.groupBy(this.#items, (item, position) => Boolean(test(item, position)));
    return [groups.get(true) ?? [], groups.get(false) ?? []];
  }

  reduce<R>(combine: (result: R, item: T, position: number) => R, initial: R): R {
    return this.#items.reduce(combine, initial);
  }

  forEach(visit: (item: T, position: number) => void): void {
    this.#items.forEach(visit);
  }

  /** The values of the `indexBy` property, or else the positions. */
  keys(): CollectionKey[] {
    return this.#items.map((item, position) => this.#contents.keyOf(item, position));
  }

  entries(): Array<[CollectionKey, T]> {
    return this.#items.map((item, position) => [this.#contents.keyOf(item, position), item]);
  }

  toArray(): T[] {
    return [...this.#items];
  }

  /** A collection that is not loaded is left out of JSON, like one that has never been touched. */
  toJSON(): T[] | undefined {
    return this.isLoaded ? this.toArray() : undefined;
  }

  [Symbol.iterator](): Iterator<T> {
    return this.#items[Symbol.iterator]();
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<T> {
    yield* (await this.load()).#items;
  }

  /** @internal */
  get [LOAD](): (() => Promise<this>) | undefined {
    return this.#contents.isLoaded ? undefined : () => this.load();
  }

  /** @internal */
  [inspect.custom](): unknown {
    return this.isLoaded ? this.#items : 'Collection (not loaded)';
  }

  #wakeOwner(): void {
    const { owner } = this.#contents;
    wake(owner && stateOf(owner));
  }

  get #items(): T[] {
    if (!this.#contents.isLoaded) {
      throw relationNotLoaded(this.#owner, this.#contents.association!.name);
    }
    return this.#contents.items;
  }

  get #owner(): EntityState {
    return stateOf(this.#contents.owner!)!;
  }

  get #extraLazy(): ExtraLazyLoader | undefined {
    const { isLoaded, association } = this.#contents;
    return !isLoaded && association?.fetch === 'EXTRA_LAZY' ? this.#owner.identityMap.loader.extraLazy : undefined;
  }
}

export function contentsOf<T>(collection: Collection<T>): CollectionContents<T> {
  return readContents(collection);
}

/** The owning collection of a many-to-many. A new entity may hold an array there, or nothing yet. */
function owningSideOf(item: Entity, property: string): CollectionContents<unknown> {
  const value = item[property];
  if (!(value instanceof Collection)) {
    item[property] = new Collection((value ?? []) as Iterable<unknown>);
  }
  return contentsOf(item[property] as Collection<unknown>);
}

/** An item that joins a collection is no longer an orphan of its former owner, even if it is given back to that. */
function adoptOrphan(item: Entity, { name, mappedBy }: AssociationMetadata): void {
  const state = stateOf(item);
  const isKnown = state === undefined || (state.isLoaded && !state.unread?.has(mappedBy!));
  const former = (isKnown ? item[mappedBy!] : state.writes?.get(mappedBy!)) as Entity | null | undefined;
  const collection = former && stateOf(former)?.collections?.get(name);
  if (collection) {
    contentsOf(collection).orphans?.delete(item);
  }
}

/** Sets the owning side of an item that joins an inverse collection. */
export function linkToOwner<T>({ owner, association }: CollectionContents<T>, item: T): void {
  if (association !== undefined && (typeof item !== 'object' || item === null)) {
    throw new OrmError('not_an_entity', `"${association.name}" holds entities, and was given ${describeValue(item)}.`);
  }
  if (association?.mappedBy === undefined) {
    return;
  }
  if (association.kind === 'oneToMany') {
    if (association.orphanRemoval) {
      adoptOrphan(item as Entity, association);
    }
    (item as Entity)[association.mappedBy] = owner;
  } else {
    owningSideOf(item as Entity, association.mappedBy).add(owner);
  }
}

/** Clears the owning side of an item that leaves an inverse collection, unless it has moved on or will be deleted. */
export function unlinkFromOwner<T>(contents: CollectionContents<T>, item: T): void {
  const { owner, association } = contents;
  const [entity, property] = [item as Entity, association?.mappedBy];
  if (association?.orphanRemoval) {
    (contents.orphans ??= new Set()).add(item);
  }
  if (property === undefined) {
    return;
  }
  if (association?.kind === 'manyToMany') {
    owningSideOf(entity, property).remove(owner);
  } else if (!association?.orphanRemoval && isSameEntity(entity[property], owner)) {
    entity[property] = null;
  }
}
