import { TooManyRequestsHttpError } from '../http-foundation/index.ts';

/** What a limiter answered. */
export class RateLimitResult {
  constructor(
    readonly isAccepted: boolean,
    readonly limit: number,
    readonly remaining: number,
    /** The whole seconds until the same call can be accepted; 0 when this one was. */
    readonly retryAfter: number,
  ) {}

  /** Throws a 429 with `Retry-After` unless the call was accepted. */
  ensureAccepted(): this {
    if (!this.isAccepted) {
      const wait = this.retryAfter === 1 ? 'a second' : `${this.retryAfter} seconds`;
      throw new TooManyRequestsHttpError(this.retryAfter, `Too many requests. Try again in ${wait}.`);
    }
    return this;
  }
}
