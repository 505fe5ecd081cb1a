import type { MaybePromise } from 'partita/support';

/** Tells the bundle who is looking. The application has one service that implements it. */
export interface VisitorGroupsInterface {
  /** The names of the current visitor's groups. It is asked only for a menu in which some item has groups. */
  getGroups(): MaybePromise<readonly string[]>;
}
