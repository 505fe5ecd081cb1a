import type { ServerResponse } from 'node:http';
import { invalidArgument, quoted } from '../errors/HttpFoundationError.ts';
import type { HeaderValues } from './ResponseHeaders.ts';
import { itemsOf, StreamedResponse, type StreamSource } from './StreamedResponse.ts';

/** One server-sent event. */
export interface ServerEvent {
  /** Text, or data to be sent as JSON. */
  data?: unknown;
  /** The name that the browser listens for. By default `message`. */
  event?: string;
  /** What the browser sends as `Last-Event-ID` when it reconnects. */
  id?: string | number;
  /** Milliseconds that the browser waits before it reconnects. */
  retry?: number;
}

export interface EventStreamOptions {
  /** Seconds between the comments that keep proxies from closing a quiet stream. By default 15; 0 sends none. */
  heartbeat?: number;
  headers?: HeaderValues;
}

const COMMENT = ':\n\n';

/** Server-sent events. A string stands for an event with that data. */
export class EventStreamResponse extends StreamedResponse {
  private readonly heartbeat: number;

  constructor(events: StreamSource<ServerEvent | string>, { heartbeat = 15, headers }: EventStreamOptions = {}) {
    super((signal) => encodeEvents(events, signal), 200, {
      'content-type': 'text/event-stream',
      // These two keep compression and nginx from holding events back.
      'cache-control': 'no-store, no-transform, private',
      'x-accel-buffering': 'no',
      ...headers,
    });
    this.heartbeat = heartbeat;
  }

  override async send(target: ServerResponse): Promise<void> {
    const beat = (): unknown => target.writableEnded || target.writableNeedDrain || target.write(COMMENT);
    const timer = this.heartbeat > 0 ? setInterval(beat, this.heartbeat * 1000) : undefined;
    try {
      await super.send(target);
    } finally {
      clearInterval(timer);
    }
  }
}

async function* encodeEvents(events: StreamSource<ServerEvent | string>, signal: AbortSignal): AsyncGenerator<string> {
  const items = itemsOf(events, signal);
  // Sends the headers, so that the browser sees an open stream before the first event.
  yield '';
  for await (const event of items) {
    yield encodeEvent(typeof event === 'string' ? { data: event } : event);
  }
}

function encodeEvent({ data, event, id, retry, ...unknown }: ServerEvent): string {
  const [stray] = Object.keys(unknown);
  if (stray !== undefined) {
    throw invalidArgument(`An event has "data", "event", "id" and "retry", but no ${quoted(stray)}. Put it in "data".`);
  }
  const lines = Object.entries({ event, id, retry })
    .filter(([, value]) => value !== undefined)
    .map(([field, value]) => {
      if (/[\r\n]/.test(String(value))) {
        throw invalidArgument(`The "${field}" of an event cannot have a line break: ${quoted(String(value))}.`);
      }
      return `${field}: ${value}\n`;
    });
  // Browsers drop a named event that has no data line.
  const text = typeof data === 'string' ? data : (JSON.stringify(data) ?? (event && ''));
  const dataLines = text?.split(/\r\n|\r|\n/).map((line) => `data: ${line}\n`) ?? [];
  return `${lines.join('')}${dataLines.join('')}\n`;
}
