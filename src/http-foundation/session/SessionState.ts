import { hash, randomBytes } from 'node:crypto';
import { HttpFoundationError } from '../errors/HttpFoundationError.ts';
import { type Edit, SessionData } from './SessionData.ts';
import type { SessionStoreInterface } from './SessionStoreInterface.ts';

const ID = /^[\w-]{43}$/;

export interface SessionContext {
  readonly store: SessionStoreInterface;
  readonly lifetime: number;
  /** The value of the client's cookie. */
  readonly cookie: string | undefined;
  canSetCookie(): boolean;
}

/** The store sees only a hash, so that a copy of it logs nobody in. */
function keyOf(id: string): string {
  return hash('sha256', id);
}

/** @internal One request's view of a stored session, and the edits that it has yet to save. */
export class SessionState {
  /** Whether the response may depend on the session. */
  isUsed = false;
  /** Whether this request has made the client's id worthless. */
  hasRetiredId = false;
  /** The id, once the store has confirmed it or this request has made it. */
  id: string | undefined;
  private claimedId: string | undefined;
  private stored: SessionData | undefined;
  private readonly pending: Edit[] = [];
  private mustRenew = false;
  /** Another request has ended the session since this one saw it. */
  private hasVanished = false;
  private lastStep: Promise<unknown> = Promise.resolve();

  constructor(readonly context: SessionContext) {
    this.claimedId = ID.test(context.cookie ?? '') ? context.cookie : undefined;
  }

  /** The data as this request has seen it. It asks no store, and does not count as a use. */
  get seen(): SessionData | undefined {
    return this.stored;
  }

  /** Notes an edit for the next save. */
  edit(edit: Edit): void {
    this.isUsed = true;
    this.pending.push(edit);
  }

  /** Asks for a new id at the next save. */
  renew(): void {
    this.isUsed = true;
    this.mustRenew = true;
  }

  /** Looks at the data, with the unsaved edits made. */
  read<T>(look: (data: SessionData) => T): Promise<T> {
    this.isUsed = true;
    return this.inTurn(async () => look((this.stored ?? (await this.load())).with(this.pending)));
  }

  /** Saves the noted edits, and with them makes `edit` on the newest data. */
  save(edit?: Edit): Promise<void> {
    this.isUsed ||= edit !== undefined;
    return this.inTurn(async () => {
      if (this.mustRenew) {
        await this.moveToNewId();
      }
      const noted = [...this.pending];
      if (noted.length > 0 || edit !== undefined) {
        await this.write(edit === undefined ? noted : [...noted, edit]);
        this.pending.splice(0, noted.length);
      }
    });
  }

  /** Forgets what is unsaved, so that a failed save is not tried again. */
  discard(): void {
    this.pending.length = 0;
    this.mustRenew = false;
  }

  private inTurn<T>(step: () => Promise<T>): Promise<T> {
    const result = this.lastStep.then(step);
    this.lastStep = result.catch(() => undefined);
    return result;
  }

  private async load(): Promise<SessionData> {
    const { store, lifetime } = this.context;
    const text = this.claimedId && (await store.read(keyOf(this.claimedId), lifetime));
    this.id = this.claimedId = text === undefined ? undefined : this.claimedId;
    return (this.stored = text === undefined ? new SessionData() : SessionData.parse(text));
  }

  private async write(edits: readonly Edit[]): Promise<void> {
    const { store, lifetime } = this.context;
    let next: SessionData | undefined;
    const change = (text: string): string => (next = SessionData.parse(text).with(edits)).serialize();
    if (this.claimedId !== undefined && (await store.modify(keyOf(this.claimedId), change, lifetime))) {
      this.id = this.claimedId;
      this.stored = next;
      return;
    }
    // After a logout elsewhere, a new session would bring the user back; after a login, it would replace the cookie.
    this.hasVanished ||= this.id !== undefined;
    this.id = this.claimedId = undefined;
    if (this.hasVanished) {
      this.stored = this.stored?.with(edits);
    } else {
      await this.create(new SessionData().with(edits));
    }
  }

  private async moveToNewId(): Promise<void> {
    const { store, lifetime } = this.context;
    this.assertCookieCanBeSet();
    this.mustRenew = false;
    const text = this.claimedId && (await store.destroy(keyOf(this.claimedId), lifetime));
    this.id = this.claimedId = undefined;
    this.hasRetiredId = true;
    this.hasVanished = false;
    const noted = this.pending.splice(0);
    await this.create((text === undefined ? new SessionData() : SessionData.parse(text)).with(noted));
  }

  private async create(data: SessionData): Promise<void> {
    if (!data.isEmpty) {
      this.assertCookieCanBeSet();
      const id = randomBytes(32).toString('base64url');
      await this.context.store.create(keyOf(id), data.serialize(), this.context.lifetime);
      this.id = this.claimedId = id;
    }
    this.stored = data;
  }

  private assertCookieCanBeSet(): void {
    if (!this.context.canSetCookie()) {
      throw new HttpFoundationError(
        'session_closed',
        'The session needs a new cookie, but the headers have been sent. Write to it before the response is returned.',
      );
    }
  }
}
