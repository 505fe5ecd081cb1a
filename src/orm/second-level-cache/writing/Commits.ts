import { messageOf, PartitaError } from '../../../support/index.ts';
import type { Transaction } from '../../connection/Transaction.ts';
import type { OrmContext } from '../../OrmContext.ts';
import { OrmError } from '../../OrmError.ts';
import type { EntityEntries } from '../reading/EntityEntries.ts';
import { View } from '../reading/View.ts';
import { unlessDown } from '../store/Pools.ts';
import { randomToken, type StampStore } from '../store/StampStore.ts';
import { Invalidation } from './Invalidation.ts';

/**
 * Tells the cache of a transaction's changes around its COMMIT. Until then the entries are right for everyone else, so
 * a rollback has nothing to undo, and a long transaction holds no lock. What a savepoint took back is ended all the same.
 */
export class Commits {
  private readonly pending = new WeakMap<Transaction, Invalidation>();

  constructor(
    private readonly context: OrmContext,
    private readonly stamps: StampStore,
    private readonly entities: EntityEntries,
    private readonly requireLock: boolean,
  ) {}

  /** That of the calling code's transaction, which there must be. */
  get invalidation(): Invalidation {
    const { root } = this.context.connection.transactions.current!;
    return this.pending.get(root) ?? this.join(root);
  }

  private join(transaction: Transaction): Invalidation {
    const [invalidation, holder] = [new Invalidation(), randomToken()];
    this.pending.set(transaction, invalidation);
    transaction.aroundCommit(
      () => this.lock(invalidation, holder),
      async (committed) => {
        // A COMMIT that reports a failure may have happened, when it is the connection that failed.
        await unlessDown(this.stamps.end(invalidation.stamps, holder), undefined);
        if (committed) {
          await this.storeWritten(invalidation);
        }
      },
    );
    return invalidation;
  }

  private async lock({ stamps }: Invalidation, holder: string): Promise<void> {
    await this.stamps.openPool();
    const strict = stamps.filter(({ lockLifetime }) => lockLifetime > 0);
    if (strict.length === 0) {
      return;
    }
    const locking = this.stamps.lock(strict, holder);
    await (this.requireLock ? locking.catch(refuseCommit) : unlessDown(locking, undefined));
  }

  /** The rows are read back, since the entities lack what other transactions have written to their other columns. */
  private async storeWritten({ written }: Invalidation): Promise<void> {
    const { context } = this;
    for (const [entity, ids] of this.stamps.isDown ? [] : written) {
      try {
        const view = View.of(context, entity.root, context.filters);
        await (view && this.entities.fetch(entity, ids, view));
      } catch (error) {
        // The commit stands, and must not seem to have failed. The next reader meets the same fault, and reports it.
        if (!(error instanceof PartitaError)) {
          throw error;
        }
      }
    }
  }
}

function refuseCommit(cause: unknown): never {
  throw new OrmError(
    'cache_lock_failed',
    'The transaction is rolled back: what it changes could not be locked in the second-level cache, and ' +
      `"require_lock" is on. ${messageOf(cause)}`,
    { cause },
  );
}
