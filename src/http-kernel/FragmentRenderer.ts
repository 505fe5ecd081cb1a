import type { Request, RequestStack, Response } from '../http-foundation/index.ts';
import type { HttpKernel } from './HttpKernel.ts';
import { KernelError } from './KernelError.ts';

type Values = Readonly<Record<string, unknown>>;

/** These would make a part of a page answer for the whole. */
const DROPPED_HEADERS = { 'if-none-match': undefined, 'if-modified-since': undefined, range: undefined };

/** Runs another controller during a request. */
export class FragmentRenderer {
  /** @internal */
  constructor(
    private readonly kernel: HttpKernel,
    private readonly requests: RequestStack,
  ) {}

  /** The response of another controller to the current request. Without `query`, it sees the current one. */
  forward(controller: string, attributes: Values = {}, query?: Values): Promise<Response> {
    return this.kernel.handleSubRequest(
      this.current().duplicate({ attributes: { ...attributes, _controller: controller }, query }),
    );
  }

  /** The body that a controller, or the route of a URL of this application, gives to a GET. */
  async render(target: string | { uri: string }, attributes: Values = {}, query: Values = {}): Promise<string> {
    const changes =
      typeof target === 'string'
        ? { attributes: { ...attributes, _controller: target }, query }
        : { attributes, ...this.parse(target.uri) };
    const response = await this.kernel.handleSubRequest(
      this.current().duplicate({ ...changes, method: 'GET', headers: DROPPED_HEADERS }),
    );
    if (!response.isSuccessful) {
      const name = typeof target === 'string' ? target : target.uri;
      throw new KernelError(
        'invalid_controller',
        `Cannot embed ${name}: it answered ${response.status}, and a fragment must answer 2xx.`,
      );
    }
    return response.text();
  }

  private parse(uri: string): { pathInfo: string; query: string } {
    const { origin, basePath } = this.current();
    const url = URL.parse(uri, `${origin}${basePath}/`);
    if (url?.origin !== new URL(origin).origin || !`${url.pathname}/`.startsWith(`${basePath}/`)) {
      throw new KernelError(
        'invalid_controller',
        `Cannot embed ${uri}: it is not a URL of this application. Use path() or controller().`,
      );
    }
    return { pathInfo: url.pathname.slice(basePath.length) || '/', query: url.search.slice(1) };
  }

  private current(): Request {
    const request = this.requests.current;
    if (request === undefined) {
      throw new KernelError(
        'invalid_controller',
        'Another controller can run only during a request, and there is none. Call a service instead.',
      );
    }
    return request;
  }
}
