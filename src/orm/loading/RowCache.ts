import type { MaybePromise } from '../../support/index.ts';
import type { Row } from '../drivers/Driver.ts';
import type { FilterCollection } from '../filters/FilterCollection.ts';
import type { EntityModel, Id, RemoteModel } from '../model/EntityModel.ts';
import type { FlushPlan } from '../unit-of-work/FlushPlan.ts';

export type Fetch = (ids: readonly Id[]) => MaybePromise<Row[]>;

/** Stands between loading and the database. It is not asked when a row is locked or refreshed. */
export interface RowCache {
  /** The rows of a root entity with these ids, in the columns of its `Selection` and in any order. */
  entities(model: EntityModel, ids: readonly Id[], filters: FilterCollection, fetch: Fetch): MaybePromise<Row[]>;

  /** The rows of the targets, in order: the columns of the target's `Selection`, and then the owner's id. */
  related(relation: RemoteModel, owners: readonly Id[], filters: FilterCollection, fetch: Fetch): MaybePromise<Row[]>;

  /** Called in the transaction of a flush before a plan is written. It may refuse the plan by throwing. */
  beforeWrite(plan: FlushPlan): void;

  /** Called in the same transaction when the plan is written, and each state has its id and its new snapshot. */
  afterWrite(plan: FlushPlan): void;
}
