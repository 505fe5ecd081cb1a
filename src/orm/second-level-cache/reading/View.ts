import type { FilterCollection } from '../../filters/FilterCollection.ts';
import type { EntityModel } from '../../model/EntityModel.ts';
import type { OrmContext } from '../../OrmContext.ts';
import { digest } from '../store/keys.ts';
import { randomToken } from '../store/StampStore.ts';

/** Signs that a condition depends on more than the row: a subselect, the clock, the session, or an unknown function. */
const BEYOND_THE_ROW =
  /\b(select|table|current_\w+|local(time|timestamp)|utc_\w+|(session|system)_user)\b|'(now|today|tomorrow|yesterday)'|@|\b(?!(and|or|not|in|coalesce|lower|upper)\b)\w+["`]?\s*\(/i;

/** Names what the filters let through of an entity: empty for all, undefined when no write tells that it changes. */
function conditionOf({ metadata }: EntityModel, filters: FilterCollection): string | undefined {
  const pieces = filters.constraint(metadata, 't0');
  if (pieces === undefined) {
    return '';
  }
  return pieces.some((piece) => typeof piece === 'string' && BEYOND_THE_ROW.test(piece))
    ? undefined
    : `/${digest(pieces.map((piece) => (typeof piece === 'string' ? piece : [filters.valueOf(piece)])))}`;
}

const sandboxes = new WeakMap<object, string>();

/** What a test writes is never committed, and tests in other processes must not see it. */
function sandboxOf({ connection: { sandbox } }: OrmContext): string {
  if (sandbox !== undefined && !sandboxes.has(sandbox)) {
    sandboxes.set(sandbox, `@${randomToken()}`);
  }
  return sandbox === undefined ? '' : sandboxes.get(sandbox)!;
}

/** A transaction has its own writes and its own snapshot, and a session its own settings. */
export function seesSharedState({ connection }: OrmContext): boolean {
  return connection.transactions.session === undefined;
}

/** How the calling code sees the rows of an entity. All with the same variant see the same. */
export class View {
  readonly variant: string;
  readonly isFiltered: boolean;

  private constructor(
    private readonly context: OrmContext,
    private readonly model: EntityModel,
    readonly filters: FilterCollection,
    condition: string,
  ) {
    this.variant = condition + sandboxOf(context);
    this.isFiltered = condition !== '';
  }

  /** Undefined when what it sees cannot be shared. */
  static of(context: OrmContext, model: EntityModel, filters: FilterCollection): View | undefined {
    const condition = seesSharedState(context) ? conditionOf(model, filters) : undefined;
    return condition === undefined ? undefined : new View(context, model, filters, condition);
  }

  /** While the cache was asked, other code of the scope may have begun a transaction or changed a filter. */
  get stillHolds(): boolean {
    return View.of(this.context, this.model, this.filters)?.variant === this.variant;
  }
}
