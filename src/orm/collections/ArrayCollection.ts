import { Collection } from './Collection.ts';

/** A collection in memory. Once an entity that holds it is persisted, it is that association's collection. */
export class ArrayCollection<T> extends Collection<T> {}
