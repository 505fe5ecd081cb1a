import { andThen, didYouMean, type MaybePromise } from '../../support/index.ts';
import { Collection, contentsOf } from '../collections/Collection.ts';
import type { Row } from '../drivers/Driver.ts';
import { type EntityState, stateOf } from '../entities/EntityState.ts';
import { trackedCollection } from '../entities/lazyProperties.ts';
import { EntityNotFoundError } from '../entities/NotLoadedError.ts';
import { isComplete } from '../entities/partial.ts';
import type { FilterCollection } from '../filters/FilterCollection.ts';
import type { LockMode } from '../LockMode.ts';
import type { EntityModel, Id, RelationModel, RemoteModel } from '../model/EntityModel.ts';
import { type IdKey, keyOf } from '../model/identifiers.ts';
import type { OrmContext } from '../OrmContext.ts';
import { OrmError } from '../OrmError.ts';
import type { IdentityMap } from '../unit-of-work/IdentityMap.ts';
import { Completions } from './Completions.ts';
import { ExtraLazyLoader } from './ExtraLazyLoader.ts';
import { Hydration, type HydrationOptions } from './Hydration.ts';
import { Select } from './Select.ts';
import { Selection } from './Selection.ts';

const IDS_PER_QUERY = 1024;

async function inChunks(ids: readonly Id[], fetch: (chunk: readonly Id[]) => MaybePromise<Row[]>): Promise<Row[]> {
  const results: Row[][] = [];
  for (let start = 0; start < ids.length; start += IDS_PER_QUERY) {
    results.push(await fetch(ids.slice(start, start + IDS_PER_QUERY)));
  }
  return results.flat();
}

function lacks(state: EntityState, relation: RemoteModel): boolean {
  if (state.status === 'new') {
    return false;
  }
  return relation.kind === 'inverse'
    ? !state.inverses?.has(relation.name)
    : !contentsOf(trackedCollection(state, relation)).isLoaded;
}

/** Loads entities and their relations into one identity map, for many at a time. */
export class EntityLoader {
  readonly extraLazy = new ExtraLazyLoader(this);
  readonly completions: Completions;
  private readonly context: OrmContext;

  constructor(readonly identityMap: IdentityMap) {
    this.context = identityMap.context;
    this.completions = new Completions(this.context.connection.transactions);
  }

  /** An entity may be used after its scope has closed, and then goes by the filters that it had there. */
  get filters(): FilterCollection {
    return this.context.peekFilters() ?? this.identityMap.filters;
  }

  select(model: EntityModel): Select {
    return new Select(this.context, model, this.filters);
  }

  hydrate(model: EntityModel, rows: readonly Row[], options?: HydrationOptions): MaybePromise<object[]> {
    const { reader } = Selection.of(model, this.context.connection.platform);
    const hydration = new Hydration(this.identityMap, options);
    const entities = rows.map((row) => hydration.entity(reader, row)!);
    return andThen(hydration.finish(), () => entities);
  }

  /** The entities of a hierarchy that have these ids. */
  findByIds({ root }: EntityModel, ids: readonly Id[]): MaybePromise<object[]> {
    const { rowCache } = this.context;
    const fetch = (wanted: readonly Id[]): MaybePromise<Row[]> => this.fetchByIds(root, wanted);
    return andThen(rowCache?.entities(root, ids, this.filters, fetch) ?? fetch(ids), (rows) =>
      this.hydrate(root, rows),
    );
  }

  /** Reads an entity anew, whatever the filters say. */
  async refresh(state: EntityState, lock?: LockMode): Promise<void> {
    const { root } = state.model;
    const rows = await new Select(this.context, root, undefined).whereIds([state.id!]).lock(lock).rows();
    if (rows.length === 0) {
      throw new EntityNotFoundError(state);
    }
    await this.hydrate(root, rows, { refresh: true });
  }

  /** Loads those that are references or partial. One that has no row is marked as missing. */
  async loadEntities(states: Iterable<EntityState>): Promise<void> {
    const wanted = [...new Set(states)].filter((state) => !isComplete(state));
    for (const [root, group] of Map.groupBy(wanted, (state) => state.model.root)) {
      await this.findByIds(
        root,
        group.map((state) => state.id!),
      );
      group.forEach((state) => (state.isMissing = !state.isLoaded));
    }
  }

  /** Loads one relation of the owners that have it, and returns the entities that it holds. */
  async loadRelation(owners: readonly EntityState[], property: string): Promise<EntityState[]> {
    const related: unknown[] = [];
    // The classes of a hierarchy each have a model of an inherited relation.
    const groups = Map.groupBy(owners, (owner) => owner.model.relations.get(property)?.metadata.declaredBy);
    groups.delete(undefined);
    for (const group of groups.values()) {
      const relation = group[0]!.model.relations.get(property)!;
      if (relation.kind === 'collection' || relation.kind === 'inverse') {
        await this.loadRemote(group, relation);
      } else {
        await this.loadEntities(group.filter((owner) => !owner.isLoaded || owner.unread?.has(property)));
      }
      for (const { entity, isMissing } of group) {
        const value = isMissing ? null : entity[property];
        related.push(value instanceof Collection ? value.toArray() : value);
      }
    }
    const states = related.flat().flatMap((entity) => (entity ? (stateOf(entity) ?? []) : []));
    for (const [identityMap, group] of Map.groupBy(states, (state) => state.identityMap)) {
      await identityMap.loader.loadEntities(group.filter((state) => !state.isLoaded && !state.isMissing));
    }
    return [...new Set(states)];
  }

  /** Loads entities, and then relations such as `comments.author`. `model` lets a path be checked with no entity. */
  async loadPaths(states: readonly EntityState[], paths: readonly string[], model?: EntityModel): Promise<void> {
    await this.loadEntities(states);
    for (const path of paths) {
      let owners = states;
      let models = model === undefined ? [...new Set(states.map((state) => state.model))] : [model];
      for (const property of path.split('.')) {
        models = targetsOf(models, property, path);
        owners = await this.loadRelation(owners, property);
      }
    }
    await this.completions.wait();
  }

  /** Loads an entity, or one relation of it, and the same for the others of its result. */
  async loadWithSiblings(state: EntityState, property?: string): Promise<void> {
    const relation = property === undefined ? undefined : (state.model.relations.get(property) as RemoteModel);
    const isWanted = (other: EntityState): boolean =>
      relation === undefined
        ? !isComplete(other) && (other === state || !other.isMissing)
        : other.model.relations.get(relation.name)?.metadata.declaredBy === relation.metadata.declaredBy &&
          lacks(other, relation);
    const siblings = (state.siblings ??= { states: [state] });
    const loads = (siblings.loads ??= new Map<object, Promise<void>>());
    const subject = relation?.metadata ?? state.model.root;
    if (isWanted(state) && loads.has(subject) && this.completions.mayWaitFor(loads.get(subject)!)) {
      await loads.get(subject);
    }
    if (isWanted(state)) {
      // A collection is extra lazy because it is large.
      const candidates = relation?.metadata.fetch === 'EXTRA_LAZY' ? [state] : [...new Set(siblings.states)];
      const group = candidates.filter(
        (other) => other.identityMap === this.identityMap && other.model.root === state.model.root && isWanted(other),
      );
      const loading = relation === undefined ? this.loadEntities(group) : this.loadRemote(group, relation);
      loads.set(subject, this.completions.track(loading));
      await loading.finally(() => loads.delete(subject));
    }
    await this.completions.wait();
    if (relation === undefined && !isComplete(state)) {
      throw new EntityNotFoundError(state);
    }
  }

  /** Reads what the database holds for a collection or an inverse one-to-one, where that is not known yet. */
  async loadRemote(candidates: readonly EntityState[], relation: RemoteModel): Promise<void> {
    const owners = candidates.filter((owner) => lacks(owner, relation));
    if (owners.length === 0) {
      return;
    }
    const { target, name, metadata } = relation;
    const fetch = (ids: readonly Id[]): Promise<Row[]> =>
      inChunks(ids, (chunk) => {
        const select = this.select(target);
        const ownerColumns = select.within(relation, chunk);
        return select.orderBy(metadata.orderBy).rows(ownerColumns);
      });
    const ids = owners.map((owner) => owner.id!);
    const { blindWrites } = this.identityMap;
    const rows = await (this.context.rowCache?.related(relation, ids, this.filters, fetch) ?? fetch(ids));
    if (blindWrites !== this.identityMap.blindWrites) {
      // The rows may be from before that flush, and the collection no longer knows what it saved.
      return this.loadRemote(owners, relation);
    }

    const { reader, width } = Selection.of(target, this.context.connection.platform);
    const { idSlots } = owners[0]!.model;
    const byKey = new Map<IdKey, EntityState>(owners.map((owner) => [keyOf(owner.id!), owner]));
    const hydration = new Hydration(this.identityMap);
    const note = (owner: EntityState, item: object | null): void =>
      relation.kind === 'inverse'
        ? hydration.link(owner.entity, name, item)
        : hydration.collect(owner.entity, name, item);
    for (const row of rows) {
      const owner = byKey.get(keyOf(idSlots.map(({ converter, index }) => converter.normalize(row[width + index]))));
      if (owner !== undefined) {
        note(owner, hydration.entity(reader, row));
      }
    }
    owners.forEach((owner) => note(owner, null));
    await hydration.finish();
  }

  private fetchByIds(root: EntityModel, ids: readonly Id[]): MaybePromise<Row[]> {
    if (ids.length > 1 || this.filters.key !== '') {
      return inChunks(ids, (chunk) => this.select(root).whereIds(chunk).rows());
    }
    const { connection } = this.context;
    const selection = Selection.of(root, connection.platform);
    return ids.length === 0
      ? []
      : connection.query((selection.byIdSql ??= this.select(root).whereIds(ids).sql()), ids[0]);
  }
}

function targetsOf(models: readonly EntityModel[], property: string, path: string): EntityModel[] {
  const family = models.flatMap((model) => model.root.family);
  const relations = family.flatMap((model): RelationModel | [] => model.relations.get(property) ?? []);
  if (relations.length === 0 && models.length > 0) {
    const hint = didYouMean(
      property,
      family.flatMap((model) => [...model.relations.keys()]),
    );
    throw new OrmError(
      'unknown_property',
      `Cannot load "${path}": ${models[0]!.name} has no relation "${property}".${hint}`,
    );
  }
  return relations.flatMap((relation) =>
    relation.kind === 'polymorphic' ? [...relation.targets.values()] : [relation.target],
  );
}
