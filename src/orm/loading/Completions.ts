import { Scope, Scoped } from '../../scope/index.ts';

const completing = new Scoped<true>('The completion of a result');

/**
 * The results whose entities are in the identity map but still wait for eager relations or `postLoad`. Code that runs
 * beside one must not be given such an entity yet. Code that runs inside one must not wait for it.
 */
export class Completions {
  private pending: Set<Promise<void>> | undefined;

  /** Whether the calling code may wait for what others are loading. */
  get mayWait(): boolean {
    return Scope.current !== undefined && completing.peek() === undefined;
  }

  /** Runs the completion of one result, and then waits for those beside it. */
  async run(work: () => Promise<void>): Promise<void> {
    if (!this.mayWait) {
      return work();
    }
    const completion = completing.run(true, work);
    (this.pending ??= new Set()).add(completion);
    await completion.finally(() => this.pending!.delete(completion));
    await this.wait();
  }

  /** Undefined when there is nothing to wait for. */
  wait(): Promise<void> | undefined {
    return this.pending?.size && this.mayWait ? Promise.allSettled(this.pending).then(() => undefined) : undefined;
  }
}
