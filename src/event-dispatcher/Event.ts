/** An event that a listener can stop. Any other object can be dispatched too. */
export class Event {
  /** The name that config and `debug:event-dispatcher` use. Without one, the class itself is the name. */
  declare static readonly eventName?: string;

  /** Whether the remaining listeners are skipped. */
  propagationStopped = false;

  /** Skips the remaining listeners. */
  stopPropagation(): void {
    this.propagationStopped = true;
  }
}

/** Types the events that go by a name. Add yours with `declare module 'partita/event-dispatcher'`. */
export interface EventMap {}

/** An event's class, or its name. */
export type EventName<E extends object = object> = string | (abstract new (...parameters: never[]) => E);

/** A class stands for the name that it declares itself; a subclass is another event. */
export function keyOf(name: EventName): EventName {
  return typeof name === 'function' && Object.hasOwn(name, 'eventName') ? Reflect.get(name, 'eventName') : name;
}
