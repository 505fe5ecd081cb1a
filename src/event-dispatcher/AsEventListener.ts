import { type Attribute, defineAttribute } from '../reflection/index.ts';
import type { EventName } from './Event.ts';

export interface EventListenerOptions {
  /** By default, the declared type of the method's first parameter. */
  event?: EventName;
  /** Higher runs earlier. The default is 0. */
  priority?: number;
}

/** Makes a method of a service listen to an event. */
export const AsEventListener: Attribute<EventListenerOptions, [options?: EventListenerOptions]> = defineAttribute(
  (options: EventListenerOptions = {}) => options,
);
