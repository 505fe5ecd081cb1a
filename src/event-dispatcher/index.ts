export { AsEventListener, type EventListenerOptions } from './AsEventListener.ts';
export { Event, type EventMap, type EventName } from './Event.ts';
export { EventDispatcher, type Listener, type ListenerDescription } from './EventDispatcher.ts';
export {
  type EventSubscriberInterface,
  type SubscribedEvents,
  type Subscription,
  subscriptionsOf,
} from './EventSubscriberInterface.ts';
