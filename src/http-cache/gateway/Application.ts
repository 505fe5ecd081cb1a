import { type Request, Response } from '../../http-foundation/index.ts';
import type { HttpKernelInterface } from '../../http-kernel/index.ts';
import { Scope } from '../../scope/index.ts';
import { withhold } from '../directives.ts';
import type { Esi } from '../fragments/Esi.ts';
import type { Entry } from '../store/Entry.ts';
import { TAGS_HEADER } from '../tags.ts';
import type { Answer } from './Answer.ts';
import { detachedRequest } from './detachedRequest.ts';

/** RFC 9111, section 4.3.4: a 304 for another version says nothing about the stored one. */
function confirms({ etag }: Response, entry: Entry): boolean {
  const stored = entry.headers.etag;
  return etag === undefined || stored === undefined || etag.replace(/^W\//, '') === String(stored).replace(/^W\//, '');
}

/** The stored response, with the headers of the 304 that confirmed it (section 3.2). */
function freshen(entry: Entry, { headers }: Response): Answer {
  const { date: _date, ...stored } = entry.headers;
  const response = new Response(entry.body, entry.status, { ...stored, [TAGS_HEADER]: entry.tags.join() });
  const { 'cache-control': policy, ...news } = headers.all();
  response.headers.add(headers.hasCachePolicy ? { ...news, 'cache-control': policy! } : news);
  return { response, parts: entry.parts, trace: '; fwd-status=304' };
}

/** The kernel behind the gateway. */
export class Application {
  constructor(
    private readonly kernel: HttpKernelInterface,
    private readonly esi: Esi,
  ) {}

  /** Passes a request on as it is. */
  async pass(request: Request): Promise<Answer> {
    const takeParts = this.esi.expect(request);
    // An action may return one response object to everybody.
    const response = (await this.kernel.handle(request)).clone();
    if (response.headers.has('set-cookie')) {
      withhold(response);
    }
    return { response, parts: takeParts(response), trace: '' };
  }

  /** Gets a whole response, whatever copy the client has. With an entry, the application can confirm that instead. */
  async fetch(request: Request, entry: Entry | undefined): Promise<Answer> {
    const headers = {
      'if-none-match': entry?.headers.etag?.toString(),
      'if-modified-since': entry?.headers['last-modified']?.toString(),
    };
    const isSame = Object.entries(headers).every(([name, value]) => request.headers.get(name) === value);
    const answer = await (isSame && request.realMethod === 'GET' ? this.pass(request) : this.passAs(request, headers));
    if (entry === undefined || answer.response.status !== 304) {
      return answer;
    }
    if (!confirms(answer.response, entry)) {
      return this.fetch(request, undefined);
    }
    const freshened = freshen(entry, answer.response);
    if (freshened.response.headers.has('set-cookie')) {
      withhold(freshened.response);
    }
    return freshened;
  }

  /** A request that can outlive the client's. A cookie that it is given reaches nobody, so it shows none if it can. */
  detach(request: Request, { vary }: Entry): Request {
    const copy = detachedRequest(request, request.requestUri, vary.includes('cookie') ? {} : { cookie: undefined });
    return this.esi.isVouchedFor(request) ? this.esi.vouchFor(copy) : copy;
  }

  private async passAs(request: Request, headers: Record<string, string | undefined>): Promise<Answer> {
    const range = request.realMethod === 'HEAD' ? { range: undefined } : {};
    const copy = request.duplicate({ method: 'GET', headers: { ...headers, ...range } });
    // Entering the scope anew empties the request stack, which makes the copy the main request.
    const answer = await Scope.current!.run(() => this.pass(copy));
    request.attributes.add(copy.attributes.all());
    return answer;
  }
}
