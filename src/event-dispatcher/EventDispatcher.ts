import { andThen, isThenable, type MaybePromise, PartitaError } from '../support/index.ts';
import { type EventMap, type EventName, keyOf } from './Event.ts';
import { type EventSubscriberInterface, subscriptionsOf } from './EventSubscriberInterface.ts';

/** Gets the event. When it returns a promise, the next listener waits for it. */
export type Listener<E = object> = (event: E) => unknown;

export interface ListenerDescription {
  readonly event: string;
  readonly listener: string;
  readonly priority: number;
}

interface Entry {
  call: Listener<never>;
  /** The listener or subscriber by which it can be removed. */
  readonly owner: object;
  readonly label: string;
  readonly priority: number;
}

type EventOf<Name> = Name extends keyof EventMap ? EventMap[Name] : object;

function methodOf(target: object, method: string): Listener<never> {
  const listener: unknown = Reflect.get(target, method);
  if (typeof listener !== 'function') {
    throw new PartitaError('invalid_listener', `The listener ${target.constructor.name} has no method "${method}".`);
  }
  return listener.bind(target);
}

function callFrom(
  start: number,
  entries: readonly Entry[],
  event: { propagationStopped?: boolean },
): MaybePromise<object> {
  for (let position = start; position < entries.length && event.propagationStopped !== true; position++) {
    const result = entries[position]!.call(event as never);
    if (isThenable(result)) {
      return callAfter(result, position + 1, entries, event);
    }
  }
  return event;
}

/** Apart from the loop, where a closure would cost an allocation for every listener. */
function callAfter(
  waiting: PromiseLike<unknown>,
  next: number,
  entries: readonly Entry[],
  event: object,
): Promise<object> {
  return Promise.resolve(waiting).then(() => callFrom(next, entries, event));
}

/** Calls an event's listeners one after another, by priority and then in the order in which they were added. */
export class EventDispatcher {
  /** Each list is replaced, never changed, so a dispatch under way keeps the listeners that it started with. */
  private readonly entries = new Map<EventName, readonly Entry[]>();
  /** The lists by the class of an event, so that its name is looked up once. */
  private byClass = new WeakMap<object, readonly Entry[]>();

  /** Dispatches under `name`, or under the event's class. It returns a promise only if a listener does. */
  dispatch<E extends EventOf<Name> & object, Name extends string = string>(event: E, name?: Name): MaybePromise<E> {
    return callFrom(0, this.entriesOf(name ?? (event.constructor as EventName)), event) as MaybePromise<E>;
  }

  /** Adds a listener. A higher priority runs earlier. */
  addListener<Name extends keyof EventMap>(event: Name, listener: Listener<EventMap[Name]>, priority?: number): void;
  addListener<E extends object>(event: EventName<E>, listener: Listener<E>, priority?: number): void;
  addListener(event: EventName, listener: Listener<never>, priority = 0): void {
    this.add(event, { call: listener, owner: listener, label: listener.name || '(anonymous)', priority });
  }

  /** @internal Adds a method of an object that `load` makes when the event first occurs. `label` names that object. */
  addLazyListener(
    event: EventName,
    load: () => MaybePromise<object>,
    method: string,
    priority: number,
    label: string,
  ): void {
    const entry: Entry = {
      call: (dispatched) =>
        andThen(load(), (target) => {
          entry.call = methodOf(target, method);
          return entry.call(dispatched);
        }),
      owner: load,
      label: `${label}::${method}`,
      priority,
    };
    this.add(event, entry);
  }

  removeListener<E extends object>(event: EventName<E>, listener: Listener<E>): void {
    this.remove(keyOf(event), listener);
  }

  /** Adds the methods that the class's `static getSubscribedEvents()` lists. */
  addSubscriber(subscriber: EventSubscriberInterface): void {
    const { constructor } = subscriber;
    for (const { event, method, priority } of subscriptionsOf(constructor)) {
      const label = `${constructor.name}::${method}`;
      this.add(event, { call: methodOf(subscriber, method), owner: subscriber, label, priority });
    }
  }

  removeSubscriber(subscriber: EventSubscriberInterface): void {
    for (const { event } of subscriptionsOf(subscriber.constructor)) {
      this.remove(keyOf(event), subscriber);
    }
  }

  hasListeners(event: EventName): boolean {
    return this.entriesOf(event).length > 0;
  }

  /** @internal Every listener, in calling order within each event. */
  describeListeners(): ListenerDescription[] {
    return [...this.entries].flatMap(([key, entries]) =>
      entries.map(({ label, priority }) => ({
        event: typeof key === 'string' ? key : key.name,
        listener: label,
        priority,
      })),
    );
  }

  private entriesOf(event: EventName): readonly Entry[] {
    if (typeof event !== 'function') {
      return this.entries.get(event) ?? [];
    }
    let entries = this.byClass.get(event);
    if (entries === undefined) {
      entries = this.entries.get(keyOf(event)) ?? [];
      this.byClass.set(event, entries);
    }
    return entries;
  }

  private add(event: EventName, entry: Entry): void {
    const key = keyOf(event);
    const entries = [...(this.entries.get(key) ?? []), entry].sort((left, right) => right.priority - left.priority);
    this.entries.set(key, entries);
    this.byClass = new WeakMap();
  }

  private remove(key: EventName, owner: object): void {
    const remaining = this.entries.get(key)?.filter((entry) => entry.owner !== owner) ?? [];
    this.byClass = new WeakMap();
    if (remaining.length === 0) {
      this.entries.delete(key);
    } else {
      this.entries.set(key, remaining);
    }
  }
}
