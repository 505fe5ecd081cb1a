import type { ServiceLocator } from '../../dependency-injection/index.ts';
import { HttpError, mimeTypeOf, type Request, Response } from '../../http-foundation/index.ts';
import type { LoggerInterface } from '../../logger/index.ts';
import { formatLocation, type MaybePromise } from '../../support/index.ts';
import { debugPage } from './debugPage.ts';
import { describeError } from './describeError.ts';
import { publicPage } from './pages.ts';
import { type Problem, problemOf } from './Problem.ts';
import type { RequestLog } from './RequestLog.ts';

/** Draws error pages in place of the built-in ones. It is not asked for HTML in debug mode. */
export interface ErrorPageRendererInterface {
  /** The body in a format such as `html`, `json` or `xml`; undefined when it has no page for that. */
  render(problem: Problem, format: string, request: Request): MaybePromise<string | undefined>;
}

const HTML = 'text/html';
const PROBLEM_JSON = 'application/problem+json';
/** In place of the application's policy, which may forbid the page's style. */
const DEBUG_POLICY = "default-src 'self'; style-src 'unsafe-inline'";

function formatFor(request: Request): string {
  if (request.format !== undefined) {
    return request.format;
  }
  // A client that accepts anything gets what it speaks itself.
  const json = ['application/json', PROBLEM_JSON];
  const offered = request.contentFormat === 'json' || request.isXmlHttpRequest ? [...json, HTML] : [HTML, ...json];
  return (request.negotiate(offered) ?? offered[0]) === HTML ? 'html' : 'json';
}

/** Turns an error into HTML or `application/problem+json`, whichever the client prefers. */
export class ErrorRenderer {
  constructor(
    private readonly debug: boolean,
    private readonly pages: ServiceLocator<ErrorPageRendererInterface>,
    private readonly logger: LoggerInterface,
    private readonly requestLog?: RequestLog,
  ) {}

  async render(error: unknown, request: Request): Promise<Response> {
    const problem = problemOf(error);
    const format = formatFor(request);
    const custom = this.debug && format === 'html' ? undefined : await this.customPage(problem, format, request);
    const builtInType = format === 'html' ? HTML : PROBLEM_JSON;
    return new Response(custom ?? this.builtInPage(error, problem, format), problem.status, {
      'content-type': custom === undefined || format === 'json' ? builtInType : (mimeTypeOf(format) ?? HTML),
      'x-content-type-options': 'nosniff',
      vary: 'Accept',
      ...(this.debug && format === 'html' ? { 'content-security-policy': DEBUG_POLICY } : {}),
      ...(error instanceof HttpError ? error.headers : {}),
    });
  }

  private builtInPage(error: unknown, problem: Problem, format: string): string {
    const errors = this.debug ? describeError(error) : undefined;
    if (format === 'html') {
      return errors === undefined ? publicPage(problem) : debugPage(problem, errors, this.requestLog);
    }
    const causes = errors?.map(({ name, message, frames }) => ({
      name,
      message,
      stack: frames.map((frame) => `${formatLocation(frame)} ${frame.callee}`.trim()),
    }));
    return JSON.stringify({
      type: 'about:blank',
      ...problem,
      detail: errors?.[0]?.message ?? problem.detail,
      debug: causes,
    });
  }

  private async customPage(problem: Problem, format: string, request: Request): Promise<string | undefined> {
    for (const key of this.pages.keys) {
      try {
        const page = await (await this.pages.get(key)).render(problem, format, request);
        if (page !== undefined) {
          return page;
        }
      } catch (error) {
        this.logger.error('The error page failed, so the built-in one is shown.', { error });
      }
    }
    return undefined;
  }
}
