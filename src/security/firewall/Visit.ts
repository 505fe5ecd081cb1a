import type { CookieOptions, Request, Response } from '../../http-foundation/index.ts';
import type { MaybePromise } from '../../support/index.ts';
import type { Token } from '../Token.ts';

export interface KeptLogin {
  readonly token: Token;
  readonly credentials: string;
  /** The hash of the token's user, and during impersonation that of the real one. */
  readonly passwords: ReadonlyArray<string | undefined>;
}

/** What security knows of one request and its sub-requests. A request that needs no user has none. */
export class Visit {
  /** Undefined until somebody asks. */
  token: MaybePromise<Token> | undefined = undefined;
  /** The token that the session holds, with its users' credentials as they were when it was read or written. */
  kept: KeptLogin | undefined = undefined;
  private readonly cookies = new Map<string, (response: Response) => void>();

  constructor(
    readonly request: Request,
    /** Undefined where no firewall applies, or one with `security: false`. */
    readonly firewall: string | undefined,
  ) {}

  get hasCookies(): boolean {
    return this.cookies.size > 0;
  }

  setCookie(name: string, value: string, options: CookieOptions): void {
    this.cookies.set(name, ({ headers }) => headers.setCookie(name, value, options));
  }

  /** Does nothing unless the client may have the cookie, or was about to get it. */
  clearCookie(name: string, options: CookieOptions): void {
    const isSentEverywhere = (options.path ?? '/') === '/';
    if (!isSentEverywhere || this.request.cookies.has(name) || this.cookies.has(name)) {
      this.cookies.set(name, ({ headers }) => headers.clearCookie(name, options));
    }
  }

  writeCookies(response: Response): void {
    this.cookies.forEach((write) => write(response));
  }
}
