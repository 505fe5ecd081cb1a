import { PartitaError } from '../support/index.ts';

/** A limiter is set up or called wrongly, or its store has failed. Reaching a limit is not one of these. */
export class RateLimiterError extends PartitaError<'invalid_limiter' | 'invalid_limiter_dsn' | 'limiter_store'> {}
