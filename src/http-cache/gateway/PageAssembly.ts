import type { Request, Response } from '../../http-foundation/index.ts';
import type { LoggerInterface } from '../../logger/index.ts';
import { limitPolicy } from '../fragments/limitPolicy.ts';
import { type Include, type Source, withFallbacks } from '../fragments/Include.ts';
import { HttpCacheError } from '../HttpCacheError.ts';
import type { Answer } from './Answer.ts';
import { detachedRequest, inOwnScope } from './detachedRequest.ts';

const MAX_DEPTH = 8;

/**
 * Fills in the fragments of one page. Each is a request of its own, so that its use of the session or the user makes
 * only itself private. They run in turn, each with the cookies that were set before it, so that they share one session.
 */
export class PageAssembly {
  /** How each fragment was answered. */
  readonly traces: string[] = [];
  private readonly cookies = new Map<string, string>();
  private readonly setCookies: string[] = [];
  private readonly fragments: Array<Response | undefined> = [];

  constructor(
    private readonly request: Request,
    private readonly respond: (request: Request) => Promise<Answer>,
    private readonly logger: LoggerInterface,
  ) {}

  async assemble(answer: Answer): Promise<void> {
    const { response } = answer;
    this.remember(response);
    response.content = await this.textOf(answer, [this.request.requestUri]);
    response.headers.remove('content-length');
    this.setCookies.splice(0, response.headers.getAll('set-cookie').length);
    response.headers.append('set-cookie', this.setCookies);
    limitPolicy(response, this.fragments);
  }

  private async textOf({ response, parts }: Answer, line: readonly string[]): Promise<string> {
    let text = parts === null ? await response.text() : '';
    for (const part of parts ?? []) {
      text += typeof part === 'string' ? part : await this.include(part, line);
    }
    return text;
  }

  private include(include: Include, line: readonly string[]): Promise<string> {
    return withFallbacks(
      include,
      (source) => this.fetch(source, line),
      (error) => {
        this.fragments.push(undefined);
        this.logger.error('A fragment failed, and the page goes on without it.', { error });
      },
    );
  }

  private async fetch({ uri, name }: Source, line: readonly string[]): Promise<string> {
    if (line.includes(uri) || line.length > MAX_DEPTH) {
      const message = `The fragment ${name} includes itself, or fragments nest more than ${MAX_DEPTH} deep.`;
      throw new HttpCacheError('fragment_failed', message);
    }
    const headers = { cookie: this.cookieHeader(), 'accept-encoding': undefined };
    const request = detachedRequest(this.request, uri, headers, this.request.signal);
    const answer = await inOwnScope(() => this.respond(request));
    const { response } = answer;
    this.remember(response);
    this.traces.push(`${JSON.stringify(name)}; ${answer.trace}`);
    if (!response.isSuccessful) {
      throw new HttpCacheError(
        'fragment_failed',
        `Cannot embed ${name}: it answered ${response.status}, and a fragment must answer 2xx.`,
      );
    }
    this.fragments.push(response);
    return this.textOf(answer, [...line, uri]);
  }

  private remember(response: Response): void {
    for (const header of response.headers.getAll('set-cookie')) {
      const pair = header.split(';', 1)[0]!;
      this.cookies.set(nameOf(pair), /;\s*max-age=(?:0+|-\d+)\s*(?:;|$)/i.test(header) ? '' : pair);
      this.setCookies.push(header);
    }
  }

  private cookieHeader(): string | undefined {
    const header = this.request.headers.get('cookie');
    if (this.cookies.size === 0) {
      return header;
    }
    const unchanged = (header ?? '').split(/;\s*/).filter((pair) => !this.cookies.has(nameOf(pair)));
    return [...unchanged, ...this.cookies.values()].filter(Boolean).join('; ') || undefined;
  }
}

function nameOf(pair: string): string {
  return pair.split('=', 1)[0]!.trim();
}
