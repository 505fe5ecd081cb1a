export { clientKeyOf } from './clientKeyOf.ts';
export { RateLimit } from './RateLimit.ts';
export { RateLimiter } from './RateLimiter.ts';
export { RateLimiterError } from './RateLimiterError.ts';
export { RateLimitStore } from './RateLimitStore.ts';

/** @internal */
export { RateLimitListener } from './RateLimitListener.ts';
