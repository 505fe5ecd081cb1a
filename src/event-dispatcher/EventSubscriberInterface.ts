import { PartitaError } from '../support/index.ts';
import type { EventName } from './Event.ts';

type MethodAndPriority = readonly [method: string, priority?: number];

/** Event name to a method, a method with its priority, or several of those. A `Map` can have classes as keys. */
export type SubscribedEvents =
  | Readonly<Record<string, string | MethodAndPriority | readonly MethodAndPriority[]>>
  | ReadonlyMap<EventName, string | MethodAndPriority | readonly MethodAndPriority[]>;

/** Marks a class whose `static getSubscribedEvents(): SubscribedEvents` says what it listens to. */
export interface EventSubscriberInterface {}

export interface Subscription {
  readonly event: EventName;
  readonly method: string;
  readonly priority: number;
}

/** What a subscriber class listens to, one entry per method. */
export function subscriptionsOf(subscriber: {
  name: string;
  getSubscribedEvents?(): SubscribedEvents;
}): Subscription[] {
  const events = subscriber.getSubscribedEvents?.();
  if (events === undefined) {
    throw new PartitaError(
      'invalid_subscriber',
      `${subscriber.name} is an event subscriber, so it needs "static getSubscribedEvents(): SubscribedEvents".`,
    );
  }
  const entries: Array<[EventName, unknown]> = events instanceof Map ? [...events] : Object.entries(events);
  return entries.flatMap(([event, value]) => {
    const list = typeof value === 'string' ? [[value]] : Array.isArray((value as unknown[])[0]) ? value : [value];
    return (list as MethodAndPriority[]).map(([method, priority = 0]) => ({ event, method, priority }));
  });
}
