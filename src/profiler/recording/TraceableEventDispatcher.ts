import {
  EventDispatcher,
  type EventName,
  type EventSubscriberInterface,
  subscriptionsOf,
} from '../../event-dispatcher/index.ts';
import { andThen, isThenable, type MaybePromise } from '../../support/index.ts';
import type { Recorder } from './Recorder.ts';

type Call = (event: never) => unknown;

interface Dispatch {
  readonly name: string;
  readonly calls: Array<{ listener: string; duration: number; hasStopped: boolean }>;
}

/** Takes the dispatcher's place while the profiler is on, and records each event and each call of a listener. */
export class TraceableEventDispatcher extends EventDispatcher {
  private readonly dispatches = new WeakMap<object, Dispatch>();
  /** What was added in place of each listener and subscriber. */
  private readonly standIns = new WeakMap<object, object>();

  constructor(private readonly recorder: Recorder) {
    super();
  }

  override dispatch<E extends object>(event: E, name?: string): MaybePromise<E> {
    this.recorder.beforeDispatch(event);
    const type = event.constructor as { name: string; eventName?: string };
    const dispatch = { name: name ?? (Object.hasOwn(type, 'eventName') ? type.eventName! : type.name), calls: [] };
    this.dispatches.set(event, dispatch);
    this.recorder.current?.add('events', dispatch);
    return super.dispatch(event, name);
  }

  override addListener(event: EventName, listener: Call, priority?: number): void {
    const standIn = this.standInFor(listener, () =>
      Object.defineProperty(this.traced(listener.name || '(anonymous)', listener), 'name', { value: listener.name }),
    );
    super.addListener(event, standIn as (event: object) => unknown, priority);
  }

  override addLazyListener(
    event: EventName,
    load: () => MaybePromise<object>,
    method: string,
    priority: number,
    label: string,
  ): void {
    const loadStandIn = (): MaybePromise<object> =>
      andThen(load(), (target) => this.withTraced(target, [method], label));
    super.addLazyListener(event, loadStandIn, method, priority, label);
  }

  override removeListener<E extends object>(event: EventName<E>, listener: (event: E) => unknown): void {
    super.removeListener(
      event,
      this.standInFor(listener, () => listener),
    );
  }

  override addSubscriber(subscriber: EventSubscriberInterface): void {
    const { constructor } = subscriber;
    const methods = subscriptionsOf(constructor).map(({ method }) => method);
    super.addSubscriber(this.standInFor(subscriber, () => this.withTraced(subscriber, methods, constructor.name)));
  }

  override removeSubscriber(subscriber: EventSubscriberInterface): void {
    super.removeSubscriber(this.standInFor(subscriber, () => subscriber));
  }

  private standInFor<T extends object>(original: T, create: () => T): T {
    const standIn = (this.standIns.get(original) as T | undefined) ?? create();
    if (standIn !== original) {
      this.standIns.set(original, standIn);
    }
    return standIn;
  }

  private withTraced<T extends object>(target: T, methods: readonly string[], label: string): T {
    const calls = methods.map((method) => {
      const call: unknown = Reflect.get(target, method);
      return [method, typeof call === 'function' ? this.traced(`${label}::${method}`, call.bind(target)) : call];
    });
    return { constructor: target.constructor, ...Object.fromEntries(calls) } as T;
  }

  private traced(listener: string, call: Call): Call {
    return (event: { propagationStopped?: boolean }) => {
      const recording = this.recorder.current;
      const dispatch = this.dispatches.get(event);
      if (recording === undefined || dispatch === undefined || listener.startsWith('profiler.')) {
        return call(event as never);
      }
      const start = performance.now();
      const end = (): void => {
        dispatch.calls.push({
          listener,
          duration: performance.now() - start,
          hasStopped: event.propagationStopped === true,
        });
        recording.addSpan('listener', `${dispatch.name} · ${listener}`, start);
        this.recorder.afterListener(event);
      };
      let result: unknown;
      try {
        result = call(event as never);
        return isThenable(result) ? Promise.resolve(result).finally(end) : result;
      } finally {
        if (!isThenable(result)) {
          end();
        }
      }
    };
  }
}
