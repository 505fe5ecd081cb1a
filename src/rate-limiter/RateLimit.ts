import type { Request } from '../http-foundation/index.ts';
import { defineAttribute } from '../reflection/index.ts';
import type { MaybePromise } from '../support/index.ts';

export interface RateLimitOptions {
  /** What is counted. By default the client's address. `'user'` is the logged-in user, and the address without one. */
  key?: 'ip' | 'user' | ((request: Request) => MaybePromise<string>) | undefined;
  /** What one call costs. By default 1. */
  tokens?: number | undefined;
  /** Counts only these methods. GET includes HEAD. */
  methods?: readonly string[] | undefined;
}

/** Answers 429 once a limiter of `framework.rate_limiter` is used up. It fits an action or a whole controller. */
export const RateLimit = defineAttribute((limiter: string, options: RateLimitOptions = {}) => ({
  ...options,
  limiter,
}));
