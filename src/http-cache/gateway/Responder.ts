import { ABANDONED, type Request, Response } from '../../http-foundation/index.ts';
import type { LoggerInterface } from '../../logger/index.ts';
import { runInScope, Scope } from '../../scope/index.ts';
import { ageOf, type Entry, responseOf } from '../store/Entry.ts';
import { keyOf } from '../store/keys.ts';
import type { Leases } from '../store/Leases.ts';
import type { Lookup, ResponseStore } from '../store/ResponseStore.ts';
import type { Answer } from './Answer.ts';
import type { Application } from './Application.ts';
import { Flights, type Outcome } from './Flights.ts';
import type { GatewayOptions } from './GatewayOptions.ts';
import { isSharedWith, toEntry } from './toEntry.ts';
import { judge, type Wishes } from './Wishes.ts';

/** RFC 5861, section 4. */
const ERROR_STATUSES = new Set([500, 502, 503, 504]);

interface Forwarded {
  readonly answer: Answer;
  readonly outcome: Outcome;
}

/** A request's last wait for another's response. */
interface Wait {
  readonly key: string;
  readonly outcome: Outcome;
  readonly isFirst: boolean;
}

/** A second wait is for whoever replaces a request that was given up, or for the variant once the URL has shown some. */
function mayWaitAgain({ key: earlier, outcome, isFirst }: Wait, key: string, urlKey: string): boolean {
  return isFirst && (outcome === 'abandoned' || (earlier === urlKey && key !== urlKey));
}

function answerFrom(entry: Entry, trace: string): Answer {
  const ttl = Math.floor(entry.lifetime - Math.floor(ageOf(entry)));
  return { response: responseOf(entry), parts: entry.parts, trace: `${trace}; ttl=${ttl}` };
}

function coversErrors(entry: Entry | undefined): entry is Entry {
  return entry !== undefined && ageOf(entry) < entry.lifetime + entry.staleIfError;
}

/** Answers a GET or a HEAD from the store or the application (RFC 9111, section 4). */
export class Responder {
  private readonly flights: Flights;
  private readonly leases: Leases;

  constructor(
    private readonly application: Application,
    private readonly store: ResponseStore,
    private readonly options: GatewayOptions,
    private readonly logger: LoggerInterface,
  ) {
    this.flights = new Flights(options.maxWait);
    this.leases = store.leases(options.maxWait);
  }

  async respond(request: Request, wishes: Wishes, waited?: Wait): Promise<Answer> {
    const urlKey = keyOf(request);
    const found = await this.store.lookUp(urlKey, request);
    const { key } = found;
    const entry = found.entry && isSharedWith(found.entry, request, this.options) ? found.entry : undefined;
    const verdict = entry && judge(entry, wishes);
    if (verdict === 'refresh') {
      this.refreshLater(request, key, entry!);
    }
    if (verdict === 'fresh' || verdict === 'refresh') {
      return answerFrom(entry!, waited === undefined ? 'hit' : 'fwd=miss; collapsed');
    }
    if (wishes.onlyIfCached) {
      return { response: new Response('', 504), parts: null, trace: 'detail=only-if-cached' };
    }
    const isFirst = waited === undefined;
    const mayWait = verdict !== 'request' && (isFirst || mayWaitAgain(waited, key, urlKey));
    const flight = mayWait ? this.flights.find(key) : undefined;
    if (flight !== undefined) {
      const outcome = await flight;
      return outcome === 'failed' && coversErrors(entry)
        ? answerFrom(entry, 'fwd=stale; collapsed; detail=stale-if-error')
        : this.respond(request, wishes, { key, outcome, isFirst });
    }
    const reason = `fwd=${verdict ?? (key === urlKey ? 'uri-miss' : 'vary-miss')}`;
    if (wishes.noStore) {
      return { ...(await this.application.pass(request)), trace: reason };
    }
    const end = this.flights.begin(key);
    try {
      const forwarded = await (mayWait && !wishes.reload && entry === found.entry
        ? this.forwardInTurn(request, found)
        : this.forward(request, { key, entry }, wishes.reload));
      end(forwarded?.outcome ?? 'stored');
      if (forwarded === undefined) {
        return await this.respond(request, wishes, { key, outcome: 'stored', isFirst });
      }
      const { answer, outcome } = forwarded;
      return outcome === 'failed' && coversErrors(entry)
        ? answerFrom(entry, `${reason}; fwd-status=${answer.response.status}; detail=stale-if-error`)
        : { ...answer, trace: reason + answer.trace + (outcome === 'stored' ? '; stored' : '') };
    } finally {
      end('failed');
    }
  }

  /** Gives nothing when another process has stored or removed the response meanwhile. */
  private forwardInTurn(request: Request, found: Lookup): Promise<Forwarded | undefined> {
    const { flights, store } = this;
    const urlKey = keyOf(request);
    // A lease is two writes to the pool, which a private page must not pay.
    const isReusable = found.entry === undefined ? flights.isReusable(urlKey) : found.entry.lifetime > 0;
    if (!isReusable || flights.isPassed(found.key)) {
      return this.forward(request, found, false);
    }
    return this.leases.inTurn(found.key, async () =>
      (await store.hasChanged(urlKey, request, found)) ? undefined : this.forward(request, found, false),
    );
  }

  private async forward(request: Request, { key, entry }: Lookup, isReload: boolean): Promise<Forwarded> {
    const { application, flights, store } = this;
    const startedAt = Date.now();
    // Where nothing gets stored, the client's own validators can spare the application its work.
    const isPassed = entry === undefined && flights.isPassed(key);
    const answer = await (isPassed
      ? application.pass(request)
      : application.fetch(request, isReload ? undefined : entry));
    const isError = ERROR_STATUSES.has(answer.response.status);
    if (isError && coversErrors(entry)) {
      return { answer, outcome: 'failed' };
    }
    // Work that was given up, for a client that left or on a time-out, says nothing about the URL.
    if (answer.response.status === ABANDONED) {
      return { answer, outcome: 'abandoned' };
    }
    // An action may leave the body out for a HEAD.
    const isWhole = !isPassed || request.realMethod === 'GET';
    const fresh = isWhole ? toEntry(request, answer, startedAt, this.options) : undefined;
    if (fresh !== undefined) {
      flights.note(key, true);
      if (fresh.lifetime > 0) {
        flights.noteReusable(keyOf(request));
      }
      return { answer, outcome: (await store.save(keyOf(request), request, fresh, startedAt)) ? 'stored' : 'unstored' };
    }
    // After an error the next response may well be stored, and a stampede is the last thing that is needed.
    if (!isError && isWhole && answer.response.status !== 304) {
      flights.note(key, false);
    }
    if (!isError && entry !== undefined) {
      await store.remove(key);
    }
    return { answer, outcome: isError ? 'failed' : 'unstored' };
  }

  /** After the response has been sent. */
  private refreshLater(request: Request, key: string, entry: Entry): void {
    if (this.flights.find(key) !== undefined) {
      return;
    }
    this.flights.note(key, true);
    const end = this.flights.begin(key);
    const copy = this.application.detach(request, entry);
    const refresh = async (): Promise<void> =>
      end((await this.forwardInTurn(copy, { key, entry }))?.outcome ?? 'stored');
    Scope.current!.onClose(() =>
      runInScope(refresh).catch((error: unknown) => {
        end('failed');
        this.logger.error('A stale response could not be refreshed.', { path: request.pathInfo, error });
      }),
    );
  }
}
