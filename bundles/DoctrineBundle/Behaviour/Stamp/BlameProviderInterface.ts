import type { MaybePromise } from 'partita/support';

/** Tells `@Blameable()` who is acting, in place of the logged-in user. Register one service that implements it. */
export interface BlameProviderInterface {
  /** An entity for a many-to-one; a string, or an object with `toString()`, for a field; null when there is nobody. */
  currentUser(): MaybePromise<object | string | null>;
}
