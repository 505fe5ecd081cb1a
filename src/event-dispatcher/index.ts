export { AsEventListener } from './AsEventListener.ts';
export { Event, type EventMap } from './Event.ts';
export { EventDispatcher } from './EventDispatcher.ts';
export type { EventSubscriberInterface, SubscribedEvents } from './EventSubscriberInterface.ts';

/** @internal */
export type { EventName } from './Event.ts';
/** @internal */
export { type Subscription, subscriptionsOf } from './EventSubscriberInterface.ts';
