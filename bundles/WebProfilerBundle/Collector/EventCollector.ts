import type { EventDispatcher } from 'partita/event-dispatcher';
import { html, type Html, type Recorder, type Recording, type PanelSummary } from 'partita/profiler';
import { badge, code, folded, milliseconds, section, table } from '../Pages/widgets.ts';
import { Collector } from './Collector.ts';

interface Dispatch {
  name: string;
  calls: Array<{ listener: string; duration: number; hasStopped: boolean }>;
}

export interface EventData {
  /** By name, in the order in which each first occurred. */
  dispatched: Array<{
    name: string;
    count: number;
    listeners: Array<{ listener: string; priority: number; calls: number; duration: number; hasStopped: boolean }>;
  }>;
  /** The listeners of the events that did not occur. */
  waiting: Array<{ event: string; listener: string; priority: number }>;
}

export class EventCollector extends Collector<EventData> {
  readonly name = 'events';
  readonly label = 'Events';
  readonly icon = 'M13 3 5 14h6l-1 7 8-11h-6z';

  constructor(
    recorder: Recorder,
    private readonly dispatcher: EventDispatcher,
  ) {
    super(recorder);
  }

  collect(recording: Recording): EventData {
    const known = this.dispatcher.describeListeners().filter(({ listener }) => !listener.startsWith('profiler.'));
    const byName = Map.groupBy(recording.entries<Dispatch>(this.name), ({ name }) => name);
    const dispatched = Array.from(byName, ([name, dispatches]) => {
      const made = Map.groupBy(
        dispatches.flatMap(({ calls }) => calls),
        ({ listener }) => listener,
      );
      const listeners = known
        .filter(({ event }) => event === name)
        .map(({ listener, priority }) => {
          const calls = made.get(listener) ?? [];
          const duration = calls.reduce((total, call) => total + call.duration, 0);
          return {
            listener,
            priority,
            calls: calls.length,
            duration,
            hasStopped: calls.some((call) => call.hasStopped),
          };
        });
      return { name, count: dispatches.length, listeners };
    });
    return { dispatched, waiting: known.filter(({ event }) => !byName.has(event)) };
  }

  summarize({ dispatched }: EventData): PanelSummary {
    return { value: dispatched.reduce((total, { count }) => total + count, 0), inToolbar: false };
  }

  render({ dispatched, waiting }: EventData): Html {
    const sections = dispatched.map(({ name, count, listeners }) => {
      const rows = listeners.map(({ listener, priority, calls, duration, hasStopped }) => [
        html`${code(listener)} ${hasStopped && badge('stopped it', 'warning')} ${calls === 0 && badge('not called')}`,
        priority,
        calls,
        milliseconds(duration),
      ]);
      const content =
        rows.length === 0
          ? html`<p class="muted">Nothing listens.</p>`
          : table(['*Listener', '#Priority', '#Calls', '#Time'], rows);
      return section(html`${name} ${count > 1 && badge(`${count} times`)}`, content);
    });
    const rest = waiting.map(({ event, listener, priority }) => [event, code(listener), priority]);
    return html`${sections}
    ${rest.length > 0 && folded(`${rest.length} listeners of other events`, table(['Event', '*Listener', '#Priority'], rest))}`;
  }
}
