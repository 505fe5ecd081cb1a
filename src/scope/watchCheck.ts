import { Scope } from './Scope.ts';
import { Scoped } from './Scoped.ts';

/** `await` calls `then` on a subclass, which it does not on a plain promise. */
class WatchedPromise<T> extends Promise<T> {
  isAwaited = false;
  method = '';

  static override get [Symbol.species](): PromiseConstructor {
    return Promise;
  }

  // oxlint-disable-next-line unicorn/no-thenable -- It is a promise.
  override then<Result = T, Recovered = never>(
    onFulfilled?: ((value: T) => Result | PromiseLike<Result>) | null,
    onRejected?: ((error: unknown) => Recovered | PromiseLike<Recovered>) | null,
  ): Promise<Result | Recovered> {
    this.isAwaited = true;
    return super.then(onFulfilled, onRejected);
  }
}

const watched = new Scoped<Array<{ isAwaited: boolean; method: string }>>('The list of checks');

/** The result of a check that guards something. Without `await` it is truthy, and would let everybody in. */
export function watchCheck<T>(method: string, check: Promise<T>): Promise<T> {
  if (Scope.current === undefined) {
    return check;
  }
  const promise = new WatchedPromise<T>((resolve) => resolve(check));
  promise.method = method;
  // A scope that lasts, as a worker's does, must not collect them.
  watched.set([...(watched.peek()?.filter(({ isAwaited }) => !isAwaited) ?? []), promise]);
  return promise;
}

/** The method of a check in this scope whose result nobody has asked for. It is told once. */
export function takeForgottenCheck(): string | undefined {
  const checks = watched.peek();
  if (checks !== undefined) {
    watched.set(undefined);
  }
  return checks?.find(({ isAwaited }) => !isAwaited)?.method;
}
