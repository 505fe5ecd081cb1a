import { isThenable, type MaybePromise } from '../support/index.ts';

/** Work that says `yield` where an async function says `await`. It states the type of what it gets back. */
export type Steps<Result> = Generator<unknown, Result, never>;

/** Runs the steps, and waits only for those that yield a promise. An `await` costs time even for a plain value. */
export function runSteps<Result>(steps: Steps<Result>, first = steps.next()): MaybePromise<Result> {
  let step = first;
  while (step.done !== true) {
    if (isThenable(step.value)) {
      return Promise.resolve(step.value).then(
        (value) => runSteps(steps, steps.next(value as never)),
        (error: unknown) => runSteps(steps, steps.throw(error)),
      );
    }
    step = steps.next(step.value as never);
  }
  return step.value;
}
