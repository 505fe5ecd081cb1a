/** What a component may do with the ORM's collections. */
export interface EntityCollection {
  toArray(): unknown[];
  set(items: readonly unknown[]): unknown;
  entries(): Array<[unknown, unknown]>;
}

/**
 * Lets a component work with the ORM's collections and yet not import the ORM, which fills this in when it loads.
 * Until then there can be no collection.
 */
export const entityCollections = {
  is: (_value: unknown): _value is EntityCollection => false,
  /** Notes what the collections of an object hold, and returns the function that puts that back. */
  checkpoint:
    (_object: object): (() => void) =>
    () => {},
};
