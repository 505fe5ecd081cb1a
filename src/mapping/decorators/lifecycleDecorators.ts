import type { Attribute } from '../../reflection/index.ts';
import type { LifecycleEvent } from '../metadata/ClassMetadata.ts';
import { mappingDecorator } from './Declaration.ts';

function callback(event: LifecycleEvent): Attribute<unknown, []> {
  return mappingDecorator(event.replace(/^p/, 'P'), () => ({ on: 'method', event }));
}

/** Calls the method when a new entity is given to the manager. */
export const PrePersist = callback('prePersist');
/** Calls the method after the row is inserted. */
export const PostPersist = callback('postPersist');
/** Calls the method before the row is updated. */
export const PreUpdate = callback('preUpdate');
/** Calls the method after the row is updated. */
export const PostUpdate = callback('postUpdate');
/** Calls the method when the entity is marked for removal. */
export const PreRemove = callback('preRemove');
/** Calls the method after the row is deleted. */
export const PostRemove = callback('postRemove');
/** Calls the method after the entity is loaded or refreshed. */
export const PostLoad = callback('postLoad');
/** Calls the method at the start of every flush. */
export const PreFlush = callback('preFlush');
