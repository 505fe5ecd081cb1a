import { AsyncLocalStorage } from 'node:async_hooks';
import { isThenable, type MaybePromise } from '../support/index.ts';
import { fromAsync } from './fromAsync.ts';

/** A scope as one call tree sees it: the scope, and the values that this tree overrides. */
export interface Frame {
  readonly scope: Scope;
  readonly parent: Frame | undefined;
  readonly key: object | undefined;
  readonly value: unknown;
}

export const frames = new AsyncLocalStorage<Frame | undefined>();

if (Number.parseInt(process.versions.node) < 24) {
  Object.defineProperty(Array, 'fromAsync', { value: fromAsync });
}

/** One unit of work: a request, a command, a job or a test. It holds the state that singletons must not. */
export class Scope {
  /** @internal Made for the first value, which many requests never have. */
  values: Map<object, unknown> | undefined = undefined;
  private cleanups: Array<() => unknown> | undefined = undefined;

  /** The scope that the calling code runs in. */
  static get current(): Scope | undefined {
    return frames.getStore()?.scope;
  }

  /** Runs `work`, and all that it starts, inside this scope. The scope stays open. */
  run<T>(work: () => T): T {
    return frames.run({ scope: this, parent: undefined, key: undefined, value: undefined }, work);
  }

  /** Registers a cleanup. Cleanups run in reverse order. */
  onClose(cleanup: () => unknown): void {
    (this.cleanups ??= []).push(cleanup);
  }

  /** Runs every cleanup, and then throws the first error that any of them threw. */
  close(): MaybePromise<void> {
    return this.cleanups === undefined ? undefined : this.run(() => this.runCleanups());
  }

  private async runCleanups(): Promise<void> {
    const errors: unknown[] = [];
    for (let cleanup = this.cleanups?.pop(); cleanup !== undefined; cleanup = this.cleanups?.pop()) {
      try {
        const result = cleanup();
        if (isThenable(result)) {
          await result;
        }
      } catch (error) {
        errors.push(error);
      }
    }
    if (errors.length > 0) {
      throw errors[0];
    }
  }
}

/** Runs what outlives the caller's scope, so that a timer or a connection which it starts sees none of that state. */
export function outsideScope<T>(work: () => T): T {
  return frames.run(undefined, work);
}

/** Runs `work` in a new scope, which shares nothing with the caller's, and closes it afterwards. */
export async function runInScope<T>(work: () => MaybePromise<T>): Promise<T> {
  const scope = new Scope();
  let result: T;
  try {
    result = await scope.run(work);
  } catch (error) {
    // The work's own error says more than a cleanup that fails because of it.
    await Promise.resolve(scope.close()).catch(() => {});
    throw error;
  }
  await scope.close();
  return result;
}
