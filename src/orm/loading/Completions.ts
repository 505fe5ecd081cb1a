import { Scope, Scoped } from '../../scope/index.ts';
import type { TransactionManager } from '../connection/TransactionManager.ts';

const completing = new Scoped<true>('The completion of a result');
const transactionsOfLoads = new WeakMap<Promise<void>, object | undefined>();

/**
 * The results whose entities are in the identity map but still wait for eager relations or `postLoad`. Code that runs
 * beside one must not be given such an entity yet. Code that runs inside one must not wait for it.
 */
export class Completions {
  /** Each with the transaction that it runs in. */
  private pending: Map<Promise<void>, object | undefined> | undefined;

  constructor(private readonly transactions: TransactionManager) {}

  /** Notes the transaction that a load runs in. */
  track(load: Promise<void>): Promise<void> {
    transactionsOfLoads.set(load, this.transactions.current?.root);
    return load;
  }

  /** Whether the calling code can wait for a tracked load, with no risk that this load is waiting for it. */
  mayWaitFor(load: Promise<void>): boolean {
    const own = this.transactions.current?.root;
    return isOutermost() && (own === undefined || transactionsOfLoads.get(load) === own);
  }

  /** Runs the completion of one result, and then waits for those beside it. */
  async run(work: () => Promise<void>): Promise<void> {
    if (!isOutermost()) {
      return work();
    }
    const completion = completing.run(true, work);
    (this.pending ??= new Map()).set(completion, this.transactions.current?.root);
    await completion.finally(() => this.pending!.delete(completion));
    await this.wait();
  }

  /** Undefined when there is nothing to wait for. A transaction waits only for its own: others may need its connection. */
  wait(): Promise<void> | undefined {
    if (!this.pending?.size || !isOutermost()) {
      return undefined;
    }
    const own = this.transactions.current?.root;
    const awaited = [...this.pending].filter(([, transaction]) => own === undefined || transaction === own);
    return Promise.allSettled(awaited.map(([completion]) => completion)).then(() => undefined);
  }
}

function isOutermost(): boolean {
  return Scope.current !== undefined && completing.peek() === undefined;
}
