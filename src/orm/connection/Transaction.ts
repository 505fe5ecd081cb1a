import type { Session } from '../drivers/Driver.ts';

export type IsolationLevel = 'READ UNCOMMITTED' | 'READ COMMITTED' | 'REPEATABLE READ' | 'SERIALIZABLE';

export interface TransactionOptions {
  /** For the outermost transaction. SQLite is always serializable. */
  readonly isolation?: IsolationLevel;
}

/** A transaction, or a savepoint in one. */
export class Transaction {
  active = true;
  /** Set when the database has rolled the whole transaction back by itself. */
  failure: Error | undefined;
  readonly depth: number;
  readonly root: Transaction;
  /** Statements that release what would outlive the transaction on its session. */
  readonly cleanups = new Set<string>();
  /** While it is set, the queries of this level wait for it. */
  pause: Promise<void> | undefined;
  private callbacks: Array<(committed: boolean) => unknown> = [];
  private readonly preparations: Array<() => Promise<void>> = [];

  constructor(
    readonly session: Session,
    readonly parent: Transaction | undefined,
    /** Whether the session goes back to the pool when it ends. */
    readonly ownsSession: boolean,
  ) {
    this.depth = (parent?.depth ?? 0) + 1;
    this.root = parent?.root ?? this;
  }

  get savepoint(): string {
    return `partita_${this.depth}`;
  }

  /** Whether it is a savepoint in a transaction that has ended, whose session may be another request's by now. */
  get isStranded(): boolean {
    return this.parent !== undefined && (!this.parent.active || this.parent.isStranded);
  }

  /** Holds back the queries of the transactions around it, which share its session and would see `work` half done. */
  async unobserved(work: () => Promise<void>): Promise<void> {
    const { parent } = this;
    if (parent === undefined) {
      return work();
    }
    const { promise, resolve } = Promise.withResolvers<void>();
    parent.pause = promise;
    try {
      await parent.unobserved(work);
    } finally {
      parent.pause = undefined;
      resolve();
    }
  }

  /** Calls back once it is certain whether what was written here lasts: at the outermost commit, or at a rollback. */
  onCompletion(callback: (committed: boolean) => unknown): void {
    this.callbacks.push(callback);
  }

  /**
   * `before` runs right before the outermost COMMIT, and prevents it by throwing. Once it has begun, `after` follows,
   * ahead of the other callbacks.
   */
  aroundCommit(before: () => Promise<void>, after: (committed: boolean) => unknown): void {
    this.root.preparations.push(() => {
      this.root.callbacks.unshift(after);
      return before();
    });
  }

  async prepareCommit(): Promise<void> {
    for (const prepare of this.preparations) {
      await prepare();
    }
  }

  /** Runs every callback, and then throws the first error that any of them threw. */
  async complete(committed: boolean): Promise<void> {
    const { callbacks } = this;
    this.callbacks = [];
    const errors: unknown[] = [];
    for (const callback of callbacks) {
      if (committed && this.parent !== undefined) {
        this.parent.onCompletion(callback);
        continue;
      }
      try {
        await callback(committed);
      } catch (error) {
        errors.push(error);
      }
    }
    if (errors.length > 0) {
      throw errors[0];
    }
  }
}
