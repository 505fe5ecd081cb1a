import {
  html,
  type Html,
  type Recorder,
  type Recording,
  showValue,
  type Snapshot,
  type PanelSummary,
} from 'partita/profiler';
import { formatLocation, type SourceLocation } from 'partita/support';
import { empty } from '../Pages/widgets.ts';
import { Collector } from './Collector.ts';

export type DumpData = ReadonlyArray<{ source: string; values: Snapshot[] }>;

/** Copies the values at once, since the application may change them afterwards. */
export function noteDump(recording: Recording, values: readonly unknown[], location: SourceLocation | undefined): void {
  const source = location === undefined ? 'An unknown place' : formatLocation(location);
  recording.add('dumps', { source, values: values.map((value) => recording.snapshot(value)) });
}

export class DumpCollector extends Collector<DumpData> {
  readonly name = 'dumps';
  readonly label = 'Dumps';
  readonly icon = 'M9 4C4 4 9 12 4 12c5 0 0 8 5 8M15 4c5 0 0 8 5 8-5 0 0 8-5 8';

  constructor(recorder: Recorder, onlyExceptions: boolean) {
    super(recorder);
    this.hear<{ values: unknown[]; location?: SourceLocation; isTaken: boolean }>(
      'partita.dump',
      (message, recording) => {
        noteDump(recording, message.values, message.location);
        // Where the profile may not keep it, it is printed too.
        message.isTaken = !onlyExceptions && recording.endedAt === undefined;
      },
    );
  }

  collect(recording: Recording): DumpData {
    return recording.entries(this.name);
  }

  summarize(dumps: DumpData): PanelSummary | undefined {
    const previews = dumps.slice(0, 8).map(({ source, values }) => [
      source,
      JSON.stringify(values)
        .slice(1, -1)
        .replace(/(?<=^.{80}).+/, '…'),
    ]);
    return dumps.length === 0
      ? undefined
      : { value: dumps.length, tone: 'warning', details: Object.fromEntries(previews) };
  }

  render(dumps: DumpData): Html {
    const figures = dumps.map(
      ({ source, values }) =>
        html`<figure class="source">
          <figcaption>${source}</figcaption>
          ${values.map((value) => html`<div class="dumped">${showValue(value, 2)}</div>`)}
        </figure>`,
    );
    return dumps.length === 0
      ? empty('Nothing was dumped. Call dump(value) in TypeScript or in a template.')
      : html`${figures}`;
  }
}
