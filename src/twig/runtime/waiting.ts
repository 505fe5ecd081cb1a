import type { MaybePromise } from '../../support/index.ts';

/** Work that yields a promise whenever it must wait, and otherwise runs straight through. */
export type Task<T> = Generator<Promise<unknown>, T, unknown>;

/**
 * Something that is not loaded yet, such as a relation of an entity, has a method under this key that loads it in
 * place. So has the error that reading it throws; after loading, the read is tried again.
 */
const LOAD = Symbol.for('partita.load');

type Loadable = { [LOAD]?: () => unknown; then?: unknown };

async function finish<T>(task: Task<T>, first: Promise<unknown>): Promise<T> {
  for (let pending = first; ;) {
    const step = await pending.then(
      (value) => task.next(value),
      (error: unknown) => task.throw(error),
    );
    if (step.done) {
      return step.value;
    }
    pending = step.value;
  }
}

/** Runs a task. The result is a promise only if the task had to wait. */
export function drive<T>(task: Task<T>): MaybePromise<T> {
  const step = task.next();
  return step.done ? step.value : finish(task, step.value);
}

/** The value, null for undefined, or a native promise of that. */
export function settle(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) {
    return value ?? null;
  }
  return typeof (value as Loadable).then === 'function' ? Promise.resolve(value).then(settle) : value;
}

export function isUnloaded(value: unknown): boolean {
  return typeof value === 'object' && value !== null && typeof (value as Loadable)[LOAD] === 'function';
}

/** Like `settle`, and loads what is not loaded yet. */
export function ready(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) {
    return value ?? null;
  }
  if (typeof (value as Loadable).then === 'function') {
    return Promise.resolve(value).then(ready);
  }
  const load = (value as Loadable)[LOAD];
  return typeof load === 'function' ? Promise.resolve(load.call(value)).then(() => value) : value;
}

/** Loads what the error asks for and tries again; any other error is thrown on. */
export function retry<T>(error: unknown, again: () => MaybePromise<T>): Promise<T> {
  if (!isUnloaded(error)) {
    throw error;
  }
  return Promise.resolve((error as Required<Loadable>)[LOAD]()).then(again);
}

/** Runs the action, loading whatever it turns out to need. */
export function attempt<T>(action: () => MaybePromise<T>): MaybePromise<T> {
  const recover = (error: unknown): Promise<T> => retry(error, () => attempt(action));
  try {
    const result = action();
    return result instanceof Promise ? result.catch(recover) : result;
  } catch (error) {
    return recover(error);
  }
}

/** `yield* wait(value)` waits only for a promise. */
export function* wait(value: unknown): Task<unknown> {
  const settled = settle(value);
  return settled instanceof Promise ? yield settled : settled;
}
