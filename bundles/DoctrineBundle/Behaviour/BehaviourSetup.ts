import type { MetadataRegistry } from 'partita/mapping';
import type { EventManager } from 'partita/orm';
import { extensionsOf } from './extensionsOf.ts';
import { SlugListener } from './Slug/SlugListener.ts';
import { deletionFieldOf } from './SoftDelete/deletionFieldOf.ts';
import { SoftDeleteFilter } from './SoftDelete/SoftDeleteFilter.ts';
import { SoftDeleteListener } from './SoftDelete/SoftDeleteListener.ts';

/** Gives a manager the listeners and the filter of just those behaviours that its entities use. */
export class BehaviourSetup {
  constructor(private readonly metadata: MetadataRegistry) {}

  addListeners(events: EventManager): void {
    if (this.deletesSoftly) {
      // Early, so that the application's listeners see an update and no deletion.
      events.addEventListener(['onFlush', 'preWrite', 'postFlush'], new SoftDeleteListener(), 100);
    }
    if (this.metadata.all.some((entity) => extensionsOf(entity, 'sluggable').length > 0)) {
      // Late, so that it sees the entities that other listeners create.
      events.addEventListener(['preFlush', 'preWrite'], new SlugListener(), -100);
    }
  }

  addFilters(configured: object): object {
    return this.deletesSoftly
      ? { soft_deletable: { class: SoftDeleteFilter, enabled: true }, ...configured }
      : configured;
  }

  private get deletesSoftly(): boolean {
    return this.metadata.all.some((entity) => deletionFieldOf(entity) !== undefined);
  }
}
