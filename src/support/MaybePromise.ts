/** A value, or a promise of it. Hot paths use it to wait only when there is something to wait for. */
export type MaybePromise<T> = T | Promise<T>;

/** Whether `await` would wait for the value. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof value === 'object' && value !== null && typeof (value as { then?: unknown }).then === 'function';
}

/** Calls `next` with the value: at once when it is there, otherwise when it arrives. */
export function andThen<T, R>(value: MaybePromise<T>, next: (value: T) => MaybePromise<R>): MaybePromise<R> {
  return isThenable(value) ? Promise.resolve(value as Promise<T>).then(next) : next(value);
}
