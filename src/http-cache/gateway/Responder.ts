import { type Request, Response } from '../../http-foundation/index.ts';
import type { LoggerInterface } from '../../logger/index.ts';
import { runInScope, Scope } from '../../scope/index.ts';
import { ageOf, type Entry, responseOf } from '../store/Entry.ts';
import { keyOf } from '../store/keys.ts';
import type { Lookup, ResponseStore } from '../store/ResponseStore.ts';
import type { Answer } from './Answer.ts';
import type { Application } from './Application.ts';
import { Flights, type Outcome } from './Flights.ts';
import type { GatewayOptions } from './GatewayOptions.ts';
import { isSharedWith, toEntry } from './toEntry.ts';
import { judge, type Wishes } from './Wishes.ts';

/** RFC 5861, section 4. */
const ERROR_STATUSES = new Set([500, 502, 503, 504]);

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

  constructor(
    private readonly application: Application,
    private readonly store: ResponseStore,
    private readonly options: GatewayOptions,
    private readonly logger: LoggerInterface,
  ) {
    this.flights = new Flights(options.maxWait);
  }

  /** @param waitedFor The key whose response this request has waited for already. */
  async respond(request: Request, wishes: Wishes, waitedFor?: string): Promise<Answer> {
    const urlKey = keyOf(request);
    const found = await this.store.lookUp(urlKey, request);
    const { key } = found;
    const entry = found.entry && isSharedWith(found.entry, request, this.options) ? found.entry : undefined;
    const verdict = entry && judge(entry, wishes);
    if (verdict === 'refresh') {
      this.refreshLater(request, key, entry!);
    }
    if (verdict === 'fresh' || verdict === 'refresh') {
      return answerFrom(entry!, waitedFor === undefined ? 'hit' : 'fwd=miss; collapsed');
    }
    if (wishes.onlyIfCached) {
      return { response: new Response('', 504), parts: null, trace: 'detail=only-if-cached' };
    }
    // A second wait is for the request's own variant, once the first has shown that there are variants.
    const mayWait = verdict !== 'request' && (waitedFor === undefined || (waitedFor === urlKey && key !== urlKey));
    const flight = mayWait ? this.flights.find(key) : undefined;
    if (flight !== undefined) {
      const outcome = await flight;
      return outcome === 'failed' && coversErrors(entry)
        ? answerFrom(entry, 'fwd=stale; collapsed; detail=stale-if-error')
        : this.respond(request, wishes, key);
    }
    const reason = `fwd=${verdict ?? (key === urlKey ? 'uri-miss' : 'vary-miss')}`;
    if (wishes.noStore) {
      return { ...(await this.application.pass(request)), trace: reason };
    }
    const end = this.flights.begin(key);
    try {
      const { answer, outcome } = await this.forward(request, { key, entry }, wishes.reload);
      end(outcome);
      return outcome === 'failed' && coversErrors(entry)
        ? answerFrom(entry, `${reason}; fwd-status=${answer.response.status}; detail=stale-if-error`)
        : { ...answer, trace: reason + answer.trace + (outcome === 'stored' ? '; stored' : '') };
    } finally {
      end('failed');
    }
  }

  private async forward(
    request: Request,
    { key, entry }: Lookup,
    isReload: boolean,
  ): Promise<{ answer: Answer; outcome: Outcome }> {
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
    // An action may leave the body out for a HEAD.
    const isWhole = !isPassed || request.realMethod === 'GET';
    const fresh = isWhole ? toEntry(request, answer, startedAt, this.options) : undefined;
    if (fresh !== undefined) {
      flights.note(key, true);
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
    Scope.current!.onClose(() =>
      runInScope(async () => end((await this.forward(copy, { key, entry }, false)).outcome)).catch((error: unknown) => {
        end('failed');
        this.logger.error('A stale response could not be refreshed.', { path: request.pathInfo, error });
      }),
    );
  }
}
