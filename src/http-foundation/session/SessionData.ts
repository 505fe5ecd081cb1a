import { isPlainObject } from '../../support/index.ts';
import { HttpFoundationError } from '../errors/HttpFoundationError.ts';

const VERSION = 1;

export interface Flash {
  /** Tells equal messages apart, so that a request removes only those that it has shown. */
  readonly id: string;
  readonly type: string;
  readonly message: unknown;
}

/** A change to a session. It is replayed on the newest stored data, which is how concurrent requests merge. */
export type Edit = (data: SessionData) => void;

/** The content of a session, with its values in stored form. */
export class SessionData {
  constructor(
    readonly values = new Map<string, unknown>(),
    public flashes: readonly Flash[] = [],
  ) {}

  /** Text that a crash has damaged gives an empty session. */
  static parse(text: string): SessionData {
    let stored: unknown;
    try {
      stored = JSON.parse(text);
    } catch {
      return new SessionData();
    }
    const { version, values, flashes } = isPlainObject(stored) ? stored : ({} as Record<string, unknown>);
    if (typeof version === 'number' && version > VERSION) {
      throw new HttpFoundationError(
        'session_format',
        `The session has format ${version}, and this release of Partita reads up to ${VERSION}. Upgrade it.`,
      );
    }
    return isPlainObject(values) && Array.isArray(flashes)
      ? new SessionData(new Map(Object.entries(values)), flashes as Flash[])
      : new SessionData();
  }

  get isEmpty(): boolean {
    return this.values.size === 0 && this.flashes.length === 0;
  }

  /** A copy with the edits made. */
  with(edits: readonly Edit[]): SessionData {
    const copy = new SessionData(new Map(this.values), this.flashes);
    edits.forEach((edit) => edit(copy));
    return copy;
  }

  serialize(): string {
    return JSON.stringify({ version: VERSION, values: Object.fromEntries(this.values), flashes: this.flashes });
  }
}
