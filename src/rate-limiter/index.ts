export { clientKeyOf } from './clientKeyOf.ts';
export { RateLimit } from './RateLimit.ts';
export { RateLimiter, type RateLimiterOptions } from './RateLimiter.ts';
export { RateLimiterError } from './RateLimiterError.ts';
export { RateLimitListener } from './RateLimitListener.ts';
export type { RateLimitResult } from './RateLimitResult.ts';
export { RateLimitStore } from './RateLimitStore.ts';
