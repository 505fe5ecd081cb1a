import { FlashBag } from './FlashBag.ts';
import type { SessionData } from './SessionData.ts';
import type { SessionState } from './SessionState.ts';
import { fromStored, toStored } from './storedValues.ts';

/** A visitor's session. Reads are asynchronous and give copies; writes are plain calls, saved before the response. */
export class Session {
  readonly flashes: FlashBag;

  /** @internal */
  /** @internal */
  constructor(
    /** @internal */
    readonly state: SessionState,
  ) {
    this.flashes = new FlashBag(state);
  }

  /** The id, once a stored session has been read or saved. It is a credential: do not show or log it. */
  get id(): string | undefined {
    return this.state.id;
  }

  /** Whether the client sent a session cookie. Asking does not count as using the session. */
  get hasCookie(): boolean {
    return this.state.context.cookie !== undefined;
  }

  get<T = unknown>(key: string): Promise<T | undefined>;
  get<T>(key: string, fallback: T): Promise<T>;
  get(key: string, fallback?: unknown): Promise<unknown> {
    return this.state.read(({ values }) => (values.has(key) ? fromStored(values.get(key)) : fallback));
  }

  has(key: string): Promise<boolean> {
    return this.state.read(({ values }) => values.has(key));
  }

  all(): Promise<Record<string, unknown>> {
    return this.state.read(({ values }) =>
      Object.fromEntries([...values].map(([key, value]) => [key, fromStored(value)])),
    );
  }

  /** Stores a copy of the value; `undefined` removes the key. Keys that other requests write are left alone. */
  set(key: string, value: unknown): void {
    this.state.edit(assignment(key, value));
  }

  remove(key: string): void {
    this.set(key, undefined);
  }

  /** Removes every value. The id and the flash messages stay. */
  clear(): void {
    this.state.edit(({ values }) => values.clear());
  }

  /** Replaces a value at once and atomically, and gives the new one. `change` is synchronous, and may run again. */
  async update<T>(key: string, change: (current: T | undefined) => T): Promise<T> {
    let result: T | undefined;
    await this.state.save((data) => {
      result = change(fromStored(data.values.get(key)) as T | undefined);
      assignment(key, result)(data);
    });
    return result as T;
  }

  /** Moves the session to a new id, and ends the old one. Call it when the visitor gains rights, as at login. */
  regenerate(): void {
    this.state.renew();
  }

  /** Ends the session. Whatever is written afterwards starts a new one. */
  invalidate(): void {
    this.state.edit((data) => {
      data.values.clear();
      data.flashes = [];
    });
    this.state.renew();
  }

  /** Saves now, for other requests to see while this one goes on. */
  save(): Promise<void> {
    return this.state.save();
  }
}

function assignment(key: string, value: unknown): (data: SessionData) => void {
  const stored = toStored(value, key);
  return ({ values }) => (value === undefined ? values.delete(key) : values.set(key, stored));
}
