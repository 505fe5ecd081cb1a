import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { DataCollectorInterface, Recorder, Recording } from 'partita/profiler';
import { type MaybePromise, messageOf } from 'partita/support';

/** The base of the built-in collectors. They read only what the request has loaded itself. */
export abstract class Collector<Data> implements DataCollectorInterface<Data> {
  abstract readonly name: string;
  readonly takesSnapshots = true;
  readonly collectsLate: boolean = true;
  private readonly stops: Array<() => void> = [];

  constructor(protected readonly recorder: Recorder) {}

  abstract collect(recording: Recording): MaybePromise<Data>;

  [Symbol.dispose](): void {
    this.stops.splice(0).forEach((stop) => stop());
  }

  /** Hears what a component publishes on a diagnostics channel during a profiled request. */
  protected hear<Message>(channel: string, note: (message: Message, recording: Recording) => void): void {
    const listener = (message: unknown): void => {
      const recording = this.recorder.current;
      try {
        if (recording !== undefined) {
          note(message as Message, recording);
        }
      } catch (error) {
        // Node would treat it as uncaught.
        process.emitWarning(`The profiler could not record ${channel}: ${messageOf(error)}`);
      }
    };
    subscribe(channel, listener);
    this.stops.push(() => unsubscribe(channel, listener));
  }
}

/** The value if it is there already. It waits for nothing that is under way, and gives undefined for a failure. */
export function ifSettled<T>(value: MaybePromise<T> | undefined): Promise<T | undefined> {
  return Promise.race([value, undefined]).catch(() => undefined);
}
