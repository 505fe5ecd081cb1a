import type { AssociationMetadata } from '../../mapping/index.ts';
import type { Entity } from '../model/EntityModel.ts';

export type CollectionKey = string | number;

/** What a collection holds, and how that differs from the database. */
export class CollectionContents<T> {
  /** While it is not loaded, only what has been added. */
  items: T[];
  isLoaded = true;
  isDirty: boolean;
  /** What the database holds, as far as it is known. */
  snapshot: readonly T[] = [];
  /** What has been removed while it was not loaded. */
  removed: Set<T> | undefined = undefined;
  /** Under `orphanRemoval`, the items that have left since the last flush. */
  orphans: Set<T> | undefined = undefined;
  /** Set when it was emptied without being loaded. */
  wasCleared = false;
  /** What a running flush is saving while it is not loaded, which a read beside that flush may not see yet. */
  unconfirmed: { readonly added: T[]; readonly removed: T[] } | undefined = undefined;
  /** Keys that a query's INDEX BY gave. */
  keys: Map<T, CollectionKey> | undefined = undefined;
  owner: Entity | undefined = undefined;
  association: AssociationMetadata | undefined = undefined;
  /** Whether items were added before the owner was known, so that their side is still to be set. */
  needsLinking = false;
  private members: Set<T> | undefined = undefined;

  constructor(items: T[]) {
    this.items = items;
    this.isDirty = items.length > 0;
  }

  /** Makes it the collection of an association, which holds no entity twice. */
  bind(owner: Entity, association: AssociationMetadata): this {
    if (this.owner === undefined && this.items.length > 0) {
      this.items = [...new Set(this.items)];
      this.needsLinking = true;
    }
    this.owner = owner;
    this.association = association;
    return this;
  }

  has(item: T): boolean {
    return (this.members ??= new Set(this.items)).has(item);
  }

  add(item: T): void {
    if (this.owner === undefined || !this.has(item)) {
      this.items.push(item);
      this.members?.add(item);
      this.removed?.delete(item);
      this.isDirty = true;
    }
  }

  remove(item: T): boolean {
    const index = this.items.indexOf(item);
    if (index >= 0) {
      this.replace(this.items.toSpliced(index, 1));
    }
    if (!this.isLoaded) {
      (this.removed ??= new Set()).add(item);
    }
    this.isDirty ||= index >= 0 || !this.isLoaded;
    return index >= 0 || !this.isLoaded;
  }

  /** The array is never changed in place but to append, so a loop may remove items. */
  replace(items: T[]): void {
    this.items = items;
    this.members = undefined;
  }

  /** Takes in what the database holds, and keeps the changes made so far. */
  fill(read: T[], keys?: Map<T, CollectionKey>): void {
    const { removed, unconfirmed } = this;
    const stored = unconfirmed
      ? [...new Set([...read, ...unconfirmed.added]).difference(new Set(unconfirmed.removed))]
      : read;
    this.snapshot = stored;
    this.replace(
      this.isDirty ? [...new Set([...stored.filter((item) => !removed?.has(item)), ...this.items])] : [...stored],
    );
    this.keys = keys;
    this.removed = this.unconfirmed = undefined;
    this.isLoaded = true;
  }

  /** Has the next flush delete all its rows, so that they need not be read. */
  clearUnread(): void {
    this.unconfirmed = undefined;
    this.fill([]);
    this.wasCleared = true;
  }

  /** Forgets the items and every change. */
  unload(): void {
    this.isLoaded = false;
    this.keys = this.unconfirmed = undefined;
    this.markSaved();
  }

  /** Notes that a flush has taken over its changes. */
  markSaving(): void {
    this.unconfirmed = this.isLoaded ? undefined : this.difference();
    this.markSaved();
  }

  /** Follows changes that were saved through the other side. */
  follow(added: readonly T[], isGone: (item: T) => boolean): void {
    const update = (items: readonly T[]): T[] => [...new Set([...items.filter((item) => !isGone(item)), ...added])];
    if (this.isLoaded && (added.length > 0 || this.items.some(isGone))) {
      const removedMeanwhile = new Set(this.isDirty ? this.difference().removed : []);
      this.snapshot = update(this.snapshot);
      this.replace(update(this.items).filter((item) => !removedMeanwhile.has(item)));
    } else if (this.unconfirmed !== undefined) {
      this.unconfirmed = {
        added: update(this.unconfirmed.added),
        removed: [...new Set(this.unconfirmed.removed).difference(new Set(added))],
      };
    }
  }

  /** What a flush has to add and remove. Of a collection that is not loaded, either may be so already. */
  difference(): { added: T[]; removed: T[] } {
    const stored = new Set(this.snapshot);
    return {
      added: this.items.filter((item) => !stored.has(item)),
      removed: [...(this.removed ?? []), ...this.snapshot.filter((item) => !this.has(item))],
    };
  }

  keyOf(item: T, position: number): CollectionKey {
    const indexBy = this.association?.indexBy;
    if (this.keys?.has(item) || indexBy === undefined) {
      return this.keys?.get(item) ?? position;
    }
    return indexBy.split('.').reduce<unknown>((value, key) => (value as Entity)[key], item) as CollectionKey;
  }

  private markSaved(): void {
    if (!this.isLoaded) {
      this.replace([]);
    }
    this.snapshot = [...this.items];
    this.removed = this.orphans = undefined;
    this.isDirty = this.wasCleared = false;
  }
}
