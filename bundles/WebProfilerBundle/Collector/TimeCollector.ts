import { html, type Html, type PanelContext, type Recording, type PanelSummary } from 'partita/profiler';
import { metrics, milliseconds } from '../Pages/widgets.ts';
import { drawTimeline, type Span } from '../Pictures/drawTimeline.ts';
import { Collector } from './Collector.ts';

export interface TimeData {
  duration: number;
  /** The process's heap after the request, in bytes. */
  heap: number;
  spans: Span[];
}

const SHORTEST_LISTENER = 0.25;

const megabytes = (bytes: number): string => `${(bytes / 1024 / 1024).toFixed(0)} MB`;

export class TimeCollector extends Collector<TimeData> {
  readonly name = 'time';
  readonly label = 'Timeline';
  readonly icon = 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18zM12 7v5l3 2';

  collect(recording: Recording): TimeData {
    const spans = recording
      .entries<Span>(this.name)
      .map((span) => ({ ...span, start: recording.offsetOf(span.start), end: recording.offsetOf(span.end) }))
      .sort((left, right) => left.start - right.start || right.end - left.end);
    return { duration: recording.duration, heap: process.memoryUsage().heapUsed, spans };
  }

  summarize({ duration, heap }: TimeData): PanelSummary {
    return {
      value: duration.toFixed(duration < 10 ? 1 : 0),
      unit: 'ms',
      details: { 'Heap of the process': megabytes(heap) },
    };
  }

  render({ duration, heap, spans }: TimeData, { query }: PanelContext): Html {
    const shown = spans.filter(
      ({ category, start, end }) => query.has('all') || category !== 'listener' || end - start >= SHORTEST_LISTENER,
    );
    // Bars nest and overlap, so each moment counts once.
    const timeIn = (category: string): string => {
      let [total, reached] = [0, 0];
      for (const { start, end } of spans.filter((span) => span.category === category)) {
        total += Math.max(end - Math.max(start, reached), 0);
        reached = Math.max(reached, end);
      }
      return milliseconds(total);
    };
    return html`${metrics({
      Total: milliseconds(duration),
      Controller: timeIn('controller'),
      Templates: timeIn('template'),
      Queries: timeIn('query'),
      Listeners: timeIn('listener'),
      Heap: megabytes(heap),
    })}
    ${drawTimeline(shown, duration)}
    ${
      shown.length < spans.length &&
      html`<p class="muted">
        ${spans.length - shown.length} listeners took less than ${SHORTEST_LISTENER} ms.
        <a href="?panel=time&amp;all">Show them too</a>
      </p>`
    }`;
  }
}
