import type { LoggedRecord, RequestLog } from 'partita/http-kernel';
import {
  html,
  type Html,
  type PanelContext,
  type Recorder,
  type Recording,
  showValue,
  type PanelSummary,
} from 'partita/profiler';
import { maskStatement } from '../Doctrine/maskStatement.ts';
import { badge, empty, milliseconds, table, tabs } from '../Pages/widgets.ts';
import { Collector } from './Collector.ts';

export type LogData = LoggedRecord[];

const LEVELS = ['error', 'warn', 'info', 'debug'];
const TONES: Record<string, 'error' | 'warning' | undefined> = { error: 'error', warn: 'warning' };

const countOf = (records: LogData, level: string): number => records.filter((record) => record.level === level).length;

/** A logged statement has its values too, which only the panel of the queries knows how to mask. */
function withoutValues(record: LoggedRecord, { secrets }: Recording): LoggedRecord {
  const isStatement = record.channel === 'doctrine' && Object.hasOwn(Object(record.context) as object, 'parameters');
  return isStatement
    ? { ...record, message: maskStatement(record.message, (name) => secrets.isSecret(name)).sql, context: undefined }
    : record;
}

export class LogCollector extends Collector<LogData> {
  readonly name = 'logs';
  readonly label = 'Logs';
  readonly icon = 'M5 6h14M5 10h14M5 14h14M5 18h8';

  constructor(recorder: Recorder, log: RequestLog) {
    super(recorder);
    log.addListener((record) => recorder.current?.add(this.name, record));
  }

  collect(recording: Recording): LogData {
    return recording
      .entries<LoggedRecord>(this.name)
      .map((record) => withoutValues(record, recording))
      .map((record) => ({
        ...record,
        context: record.context === undefined ? null : recording.snapshot(record.context, { depth: 9 }),
        at: recording.offsetOf(record.at),
      }));
  }

  summarize(records: LogData): PanelSummary | undefined {
    const [errors, warnings] = [countOf(records, 'error'), countOf(records, 'warn')];
    const tone = errors > 0 ? 'error' : warnings > 0 ? 'warning' : undefined;
    const details = Object.fromEntries(LEVELS.map((level) => [level, countOf(records, level)]));
    return records.length === 0 ? undefined : { value: records.length, tone, details };
  }

  render(records: LogData, { query }: PanelContext): Html {
    if (records.length === 0) {
      return empty('Nothing was logged at the levels that framework.logger writes.');
    }
    const chosen = query.get('level', 'all');
    const rows = records
      .filter(({ level }) => chosen === 'all' || level === chosen)
      .map(({ at, level, channel, message, context }) => [
        milliseconds(at),
        badge(level, TONES[level]),
        channel,
        html`<div class="message">${message}</div>
          ${context !== null && showValue(context, 0)}`,
      ]);
    const counts = {
      all: records.length,
      ...Object.fromEntries(LEVELS.map((level) => [level, countOf(records, level)])),
    };
    return html`${tabs('?panel=logs&level=', counts, chosen)} ${table(['#At', 'Level', 'Channel', '*Message'], rows)}`;
  }
}
