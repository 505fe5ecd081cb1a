import type { EntityName } from '../../mapping/index.ts';
import { didYouMean } from '../../support/index.ts';
import type { EntityModel, Id } from '../model/EntityModel.ts';
import { type EntityId, parseId } from '../model/identifiers.ts';
import type { OrmContext } from '../OrmContext.ts';
import { OrmError } from '../OrmError.ts';
import { type CacheAccess, CacheCounter, type CacheStatistics } from './CacheCounter.ts';
import { CacheLayer } from './CacheLayer.ts';
import type { CachedEntity } from './model/CachedEntity.ts';
import type { CachedRelation } from './model/CachedRelation.ts';
import { DEFAULT_CACHING } from './QueryCaching.ts';
import { View } from './reading/View.ts';
import { EVERYTHING, QUERIES } from './store/Stamp.ts';

/**
 * The entities, collections and query results that requests share. Writes through the entity manager keep it right;
 * eviction is for those that go round it. When the cache is off it contains nothing, and evicting does nothing.
 */
export class SecondLevelCache {
  /** @internal */
  readonly layer: CacheLayer | undefined;
  private readonly counter = new CacheCounter();

  /** @internal */
  constructor(private readonly context: OrmContext) {
    const options = context.options.secondLevelCache;
    this.layer = options && new CacheLayer(context, options, this.counter);
    const logger = options?.logger;
    if (logger !== undefined) {
      this.addListener(({ outcome, region, count }) =>
        logger.debug(`Second-level cache ${outcome}`, { region, count }),
      );
    }
  }

  get isEnabled(): boolean {
    return this.layer !== undefined;
  }

  /** The hits, misses and puts of this process, in all and by region. */
  get stats(): CacheStatistics {
    return this.counter.stats;
  }

  /** Calls back for hits, misses and puts, in the scope that had them. It returns the function that stops that. */
  addListener(listener: (access: CacheAccess) => void): () => void {
    this.counter.listeners.add(listener);
    return () => void this.counter.listeners.delete(listener);
  }

  /** Whether a `find` here and now would get its row from the cache. */
  async containsEntity(entity: EntityName, id: EntityId): Promise<boolean> {
    const model = this.context.models.get(entity);
    const [cached, values] = [this.layer?.models.entity(model), parseId(model, id)];
    const view = cached && this.viewOf(model);
    if (cached === undefined || values === undefined || view === undefined) {
      return false;
    }
    const [row] = await this.layer!.rows.find(cached, [values], view);
    return row !== undefined && cached.selection.reader.layoutOf(row).model.isA(model);
  }

  /** Whether loading the collection here and now would get its members' ids from the cache. */
  async containsCollection(entity: EntityName, association: string, ownerId: EntityId): Promise<boolean> {
    const [cached, owner] = [this.relationOf(entity, association), this.idOf(entity, ownerId)];
    const view = cached && this.viewOf(cached.relation.target);
    return cached && owner && view ? this.layer!.lists.contains(cached, owner, view) : false;
  }

  /** Evicts one entity, and the query results that read its table. */
  async evictEntity(entity: EntityName, id: EntityId): Promise<void> {
    const [cached, values] = [this.entityOf(entity), this.idOf(entity, id)];
    await this.layer?.evict(cached && values ? [cached.table, cached.stampOf(values)] : []);
  }

  /** Evicts the region of an entity, with the collections and query results that are made of its entities. */
  async evictEntityRegion(entity: EntityName): Promise<void> {
    const region = this.entityOf(entity)?.region;
    await this.evictEntities((cached) => cached.region === region);
  }

  async evictEntityRegions(): Promise<void> {
    await this.evictEntities(() => true);
  }

  /** Evicts the collection of one owner, and the query results that read either side. */
  async evictCollection(entity: EntityName, association: string, ownerId: EntityId): Promise<void> {
    const [relation, owner] = [this.relationOf(entity, association), this.idOf(entity, ownerId)];
    await this.evictRelations((cached) => cached === relation && owner !== undefined, owner);
  }

  async evictCollectionRegion(entity: EntityName, association: string): Promise<void> {
    const region = this.relationOf(entity, association)?.region;
    await this.evictRelations((cached) => cached.region === region);
  }

  async evictCollectionRegions(): Promise<void> {
    await this.evictRelations(() => true);
  }

  /** Evicts a region by its name, by default that of the queries that name none. */
  async evictQueryRegion(name = DEFAULT_CACHING.region): Promise<void> {
    await this.layer?.evict([this.layer.regions.get(name).stamp]);
  }

  async evictQueryRegions(): Promise<void> {
    await this.layer?.evict([QUERIES]);
  }

  /** Evicts all entities, collections and query results, in one step. */
  async evictAll(): Promise<void> {
    await this.layer?.evict([EVERYTHING]);
  }

  private async evictEntities(isWanted: (entity: CachedEntity) => boolean): Promise<void> {
    const entities = this.layer?.models.entities.filter(isWanted) ?? [];
    await this.layer?.evict(entities.flatMap(({ table, rows, region }) => [table, rows, region.stamp]));
  }

  private async evictRelations(isWanted: (relation: CachedRelation) => boolean, owner?: Id): Promise<void> {
    const stamps = (this.layer?.models.relations.filter(isWanted) ?? []).flatMap((relation) => [
      owner === undefined ? relation.region.stamp : relation.stampOf(owner),
      relation.target.table,
      this.layer!.models.entity(relation.owner)?.table ?? relation.target.table,
    ]);
    await this.layer?.evict([...new Set(stamps)]);
  }

  private viewOf(model: EntityModel): View | undefined {
    return View.of(this.context, model, this.context.filters);
  }

  private idOf(entity: EntityName, id: EntityId): Id | undefined {
    return parseId(this.context.models.get(entity), id);
  }

  private entityOf(entity: EntityName): CachedEntity | undefined {
    const model = this.context.models.get(entity);
    return this.layer?.models.entity(model);
  }

  private relationOf(entity: EntityName, association: string): CachedRelation | undefined {
    const model = this.context.models.get(entity);
    const relations = [...model.collections, ...model.inverses];
    const relation = relations.find(({ name }) => name === association);
    if (relation === undefined) {
      const hint = didYouMean(
        association,
        relations.map(({ name }) => name),
      );
      throw new OrmError('unknown_property', `${model.name} has no collection "${association}".${hint}`);
    }
    return this.layer?.models.relation(relation);
  }
}
