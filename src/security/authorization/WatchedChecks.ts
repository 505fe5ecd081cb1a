import type { Action } from '../../http-kernel/index.ts';
import { SecurityError } from '../SecurityError.ts';

/** `await` calls `then` on a subclass, which it does not on a plain promise. */
class WatchedPromise extends Promise<void> {
  isAwaited = false;

  static override get [Symbol.species](): PromiseConstructor {
    return Promise;
  }

  // oxlint-disable-next-line unicorn/no-thenable -- It is a promise.
  override then<Result = void, Recovered = never>(
    onFulfilled?: ((value: void) => Result | PromiseLike<Result>) | null,
    onRejected?: ((error: unknown) => Recovered | PromiseLike<Recovered>) | null,
  ): Promise<Result | Recovered> {
    this.isAwaited = true;
    return super.then(onFulfilled, onRejected);
  }
}

/** Notices a `denyAccessUnlessGranted()` without `await`, which would let everybody in and then end the process. */
export class WatchedChecks {
  /** Undefined once there is a response, and nobody is left to report it. */
  private checks: WatchedPromise[] | undefined = [];

  watch(check: Promise<void>): Promise<void> {
    if (this.checks === undefined) {
      return check;
    }
    const watched = new WatchedPromise((resolve) => resolve(check));
    void Promise.prototype.then.call(watched, undefined, () => {});
    this.checks.push(watched);
    return watched;
  }

  /** Throws, once, if a check was not awaited. */
  close(action: Action | undefined): void {
    const isForgotten = this.checks?.some(({ isAwaited }) => !isAwaited);
    this.checks = undefined;
    if (isForgotten) {
      throw new SecurityError(
        'invalid_rule',
        `${action?.name ?? 'This request'} went on without the result of denyAccessUnlessGranted(). Put "await" before the call.`,
        { location: action?.location },
      );
    }
  }
}
