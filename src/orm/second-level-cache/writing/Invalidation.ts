import type { Id } from '../../model/EntityModel.ts';
import type { CachedEntity } from '../model/CachedEntity.ts';
import type { Stamp } from '../store/Stamp.ts';

/** Past this many rows or lists of one kind, all of that kind are ended in one step. */
const MOST_MEMBERS = 100;

/** What one transaction has changed. It stays small however much that is. */
export class Invalidation {
  /** The rows to store again once they are committed. */
  readonly written = new Map<CachedEntity, Id[]>();
  private readonly wholes = new Map<string, Stamp>();
  private readonly members = new Map<string, Map<string, Stamp>>();

  get stamps(): Stamp[] {
    return [...this.wholes.values(), ...this.members.values().flatMap((group) => group.values())];
  }

  add(stamp: Stamp): void {
    const { group } = stamp;
    if (group === undefined) {
      this.wholes.set(stamp.key, stamp);
      this.members.delete(stamp.key);
    } else if (!this.wholes.has(group.key)) {
      const members = this.members.get(group.key) ?? new Map<string, Stamp>();
      this.members.set(group.key, members.set(stamp.key, stamp));
      if (members.size > MOST_MEMBERS) {
        this.add(group);
      }
    }
  }

  addWritten(entity: CachedEntity, id: Id): void {
    const ids = this.written.get(entity) ?? [];
    this.written.set(entity, ids);
    if (ids.length < MOST_MEMBERS) {
      ids.push(id);
    }
  }
}
