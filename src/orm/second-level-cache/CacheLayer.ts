import type { ChangePlan } from '../../dql/index.ts';
import type { MaybePromise } from '../../support/index.ts';
import type { Row } from '../drivers/Driver.ts';
import type { FilterCollection } from '../filters/FilterCollection.ts';
import type { Fetch, RowCache } from '../loading/RowCache.ts';
import type { EntityModel, Id, RemoteModel } from '../model/EntityModel.ts';
import type { OrmContext } from '../OrmContext.ts';
import { QueryServices } from '../query/QueryServices.ts';
import type { FlushPlan } from '../unit-of-work/FlushPlan.ts';
import type { CacheCounter } from './CacheCounter.ts';
import { CachedModels } from './model/CachedModels.ts';
import { CollectionEntries } from './reading/CollectionEntries.ts';
import { EntityEntries } from './reading/EntityEntries.ts';
import { QueryEntries } from './reading/QueryEntries.ts';
import { View } from './reading/View.ts';
import type { SecondLevelCacheOptions } from './SecondLevelCacheOptions.ts';
import { Regions } from './store/Regions.ts';
import type { Stamp } from './store/Stamp.ts';
import { Commits } from './writing/Commits.ts';
import { Effects } from './writing/Effects.ts';
import { assertNoReadOnlyChange, FlushTracker, readOnlyError } from './writing/FlushTracker.ts';

/** Puts the second-level cache between an entity manager and its database. */
export class CacheLayer implements RowCache {
  readonly regions: Regions;
  readonly models: CachedModels;
  readonly rows: EntityEntries;
  readonly lists: CollectionEntries;
  readonly queries: QueryEntries;
  private readonly effects: Effects;
  private readonly commits: Commits;
  private readonly tracker: FlushTracker;

  constructor(
    private readonly context: OrmContext,
    options: SecondLevelCacheOptions,
    counter: CacheCounter,
  ) {
    this.regions = new Regions(options, counter);
    this.models = new CachedModels(context, this.regions);
    this.rows = new EntityEntries(context, this.regions.stamps);
    this.lists = new CollectionEntries(this.rows);
    this.queries = new QueryEntries(context, this.models, this.regions);
    this.effects = new Effects(context.models.all, this.models);
    this.commits = new Commits(context, this.regions.stamps, this.rows, options.requireLock ?? false);
    this.tracker = new FlushTracker(this.models, this.effects, () => this.commits.invalidation);
    if (this.models.entities.length > 0) {
      context.rowCache = this;
      QueryServices.of(context).interceptChange = (plan, run) => this.change(plan, run);
    }
  }

  entities(model: EntityModel, ids: readonly Id[], filters: FilterCollection, fetch: Fetch): MaybePromise<Row[]> {
    const entity = this.models.entity(model);
    const view = entity && View.of(this.context, model, filters);
    return entity && view ? this.rows.load(entity, ids, view) : fetch(ids);
  }

  related(relation: RemoteModel, owners: readonly Id[], filters: FilterCollection, fetch: Fetch): MaybePromise<Row[]> {
    const cached = this.models.relation(relation);
    const view = cached && View.of(this.context, relation.target, filters);
    return cached && view ? this.lists.load(cached, owners, view, fetch) : fetch(owners);
  }

  beforeWrite(plan: FlushPlan): void {
    assertNoReadOnlyChange(plan);
  }

  afterWrite(plan: FlushPlan): void {
    this.tracker.note(plan);
  }

  /** Ends stamps now. Inside a transaction it does so again at the commit, which is when others see its writes. */
  async evict(stamps: readonly Stamp[]): Promise<void> {
    if (stamps.length > 0) {
      if (this.context.connection.isTransactionActive) {
        this.endAtCommit(stamps);
      }
      await this.regions.stamps.end(stamps);
    }
  }

  private async change({ kind, metadata }: ChangePlan, run: () => Promise<number>): Promise<number> {
    const { connection, models } = this.context;
    const model = models.get(metadata.name);
    if (kind === 'update' && metadata.cache?.usage === 'READ_ONLY') {
      throw readOnlyError(`The rows of ${model.name}`, model.root.name);
    }
    const stamps = this.effects.of(model)[kind === 'update' ? 'onBulkUpdate' : 'onBulkDelete'];
    if (stamps.length === 0) {
      return run();
    }
    const runNoted = (): Promise<number> => {
      this.endAtCommit(stamps);
      return run();
    };
    return connection.isTransactionActive ? runNoted() : connection.transactional(runNoted);
  }

  private endAtCommit(stamps: readonly Stamp[]): void {
    const { invalidation } = this.commits;
    stamps.forEach((stamp) => invalidation.add(stamp));
  }
}
