import type { Request, Response } from '../../http-foundation/index.ts';
import type { Secrets } from './Secrets.ts';
import { type Snapshot, type SnapshotLimits, takeSnapshot } from './takeSnapshot.ts';

const MAX_ENTRIES = 2000;

/** A request may be refused for the very thing that is being read. */
function attempt(read: () => string | undefined, fallback: string): string {
  try {
    return read() ?? fallback;
  } catch {
    return fallback;
  }
}

/** What has happened so far in a request or a sub-request. */
export class Recording {
  /** Undefined for a sub-request that threw. */
  response: Response | undefined = undefined;
  /** What reached `kernel.exception`, first to last. */
  readonly errors: unknown[] = [];
  /** @internal */
  readonly children: Recording[] = [];
  /** @internal By `performance.now()`. */
  readonly startedAt = performance.now();
  /** @internal */
  endedAt: number | undefined = undefined;
  /** @internal How many entries of each kind came past the limit. */
  readonly dropped = new Map<string, number>();
  /** @internal Whether an entry has been added since the response. */
  hasLateEntries = false;
  private readonly lists = new Map<string, unknown[]>();

  /** @internal */
  constructor(
    public request: Request,
    /** @internal */
    readonly secrets: Secrets,
    /** @internal */
    readonly parent?: Recording,
  ) {}

  /** Milliseconds until the response. */
  get duration(): number {
    return this.offsetOf(this.endedAt ?? performance.now());
  }

  /** @internal */
  get method(): string {
    return attempt(() => this.request.method, this.request.realMethod);
  }

  /** @internal */
  get url(): string {
    const { request } = this;
    return attempt(() => request.origin + request.requestUri, request.pathInfo);
  }

  /** @internal */
  get ip(): string {
    return attempt(() => this.request.clientIp, '');
  }

  /** Notes something for the collector with that name, here and in the requests that led to this one. */
  add(name: string, entry: unknown): void {
    const list = this.lists.get(name) ?? [];
    if (list.length < MAX_ENTRIES) {
      this.lists.set(name, list);
      list.push(entry);
    } else {
      this.dropped.set(name, (this.dropped.get(name) ?? 0) + 1);
    }
    this.hasLateEntries ||= this.endedAt !== undefined && name !== 'events' && name !== 'time';
    this.parent?.add(name, entry);
  }

  /** What was noted under a name, in order. */
  entries<Entry>(name: string): readonly Entry[] {
    return (this.lists.get(name) ?? []) as Entry[];
  }

  /** Adds a bar to the timeline. The times are those of `performance.now()`. */
  addSpan(category: string, label: string, start: number, end = performance.now()): void {
    this.add('time', { category, label, start, end });
  }

  /** A bounded JSON copy of a value as it is now, with its secrets masked. It runs no getter and loads nothing. */
  snapshot(value: unknown, limits?: SnapshotLimits): Snapshot {
    return takeSnapshot(value, this.secrets, limits);
  }

  /** @internal Milliseconds from the start to a time of `performance.now()`. */
  offsetOf(time: number): number {
    return Math.round((time - this.startedAt) * 1000) / 1000;
  }
}
