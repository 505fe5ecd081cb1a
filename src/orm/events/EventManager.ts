import { isThenable, type MaybePromise } from '../../support/index.ts';
import { describeValue, OrmError } from '../OrmError.ts';

/** A function, or an object with a method named after each event that it listens to. */
export type EventListener = object | ((event: never) => unknown);

/** A listener that names its own events. */
export interface OrmSubscriberInterface {
  getSubscribedEvents(): readonly string[];
}

interface Entry {
  readonly priority: number;
  listener: EventListener | undefined;
  readonly load?: () => MaybePromise<object>;
}

type EventNames = string | readonly string[];

function assertListens(listener: EventListener, event: string): void {
  if (typeof listener !== 'function' && typeof (listener as Record<string, unknown>)[event] !== 'function') {
    throw new OrmError(
      'invalid_listener',
      `The listener of "${event}" is ${describeValue(listener)}, which has no method ${event}(). Add that method.`,
    );
  }
}

/** The listeners of the ORM's events, and of any others. Higher priorities are called first, each in turn. */
export class EventManager {
  private readonly entries = new Map<string, readonly Entry[]>();

  addEventListener(events: EventNames, listener: EventListener, priority = 0): void {
    for (const event of [events].flat()) {
      assertListens(listener, event);
      if (!this.entries.get(event)?.some((entry) => entry.listener === listener)) {
        this.add(event, { priority, listener });
      }
    }
  }

  /** Adds a listener that is made only when one of its events first happens. */
  addLazyEventListener(events: EventNames, load: () => MaybePromise<object>, priority = 0): void {
    const entry: Entry = { priority, listener: undefined, load };
    for (const event of [events].flat()) {
      this.add(event, entry);
    }
  }

  removeEventListener(events: EventNames, listener: EventListener): void {
    for (const event of [events].flat()) {
      this.entries.set(event, this.entries.get(event)?.filter((entry) => entry.listener !== listener) ?? []);
      // A lazy entry may turn out to be this listener.
      if (this.entries.get(event)!.some((entry) => entry.listener === undefined)) {
        this.entries.set(
          event,
          this.entries.get(event)!.map((entry) => this.excluding(entry, listener)),
        );
      }
    }
  }

  addEventSubscriber(subscriber: OrmSubscriberInterface, priority = 0): void {
    this.addEventListener(subscriber.getSubscribedEvents(), subscriber, priority);
  }

  removeEventSubscriber(subscriber: OrmSubscriberInterface): void {
    this.removeEventListener(subscriber.getSubscribedEvents(), subscriber);
  }

  hasListeners(event: string): boolean {
    return (this.entries.get(event)?.length ?? 0) > 0;
  }

  /** Calls the listeners of an event. It returns a promise only when one of them does. */
  dispatchEvent(event: string, args: object = {}): MaybePromise<void> {
    return this.callFrom(0, this.entries.get(event) ?? [], event, args);
  }

  private add(event: string, entry: Entry): void {
    const entries = [...(this.entries.get(event) ?? []), entry];
    this.entries.set(
      event,
      entries.sort((left, right) => right.priority - left.priority),
    );
  }

  private excluding(entry: Entry, removed: EventListener): Entry {
    const { listener, load, priority } = entry;
    if (listener !== undefined) {
      return entry;
    }
    const loadOther = async (): Promise<object> => {
      const loaded = await load!();
      return loaded === removed ? () => undefined : loaded;
    };
    return { priority, listener, load: loadOther };
  }

  private callFrom(start: number, entries: readonly Entry[], event: string, args: object): MaybePromise<void> {
    for (let index = start; index < entries.length; index++) {
      const entry = entries[index]!;
      const { listener } = entry;
      if (listener === undefined) {
        return Promise.resolve(entry.load!()).then((loaded) => {
          entry.listener = loaded;
          return this.callFrom(index, entries, event, args);
        });
      }
      assertListens(listener, event);
      const result: unknown =
        typeof listener === 'function'
          ? Reflect.apply(listener, undefined, [args])
          : (listener as Record<string, (event: object) => unknown>)[event]!(args);
      if (isThenable(result)) {
        return Promise.resolve(result).then(() => this.callFrom(index + 1, entries, event, args));
      }
    }
  }
}
