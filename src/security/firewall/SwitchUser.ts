import { AccessDeniedHttpError, type Request } from '../../http-foundation/index.ts';
import type { AccessDecisionManager } from '../authorization/AccessDecisionManager.ts';
import { AccessDeniedError } from '../authorization/AccessDeniedError.ts';
import { Token } from '../Token.ts';
import type { Accounts } from '../user/Accounts.ts';
import { isFromOtherSite } from './Csrf.ts';
import { localUrl } from './localUrl.ts';

const EXIT = '_exit';

export interface SwitchUserOptions {
  /** The query parameter, and on a stateless firewall the header too. */
  readonly parameter: string;
  /** What the real user must be granted, with the other user as the subject. */
  readonly role: string;
  readonly targetRoute?: string | undefined;
}

/** Impersonation: who may become whom. */
export class SwitchUser {
  private readonly header: string | undefined;

  constructor(
    readonly options: SwitchUserOptions,
    isStateless: boolean,
    private readonly accounts: Accounts,
    private readonly decisions: AccessDecisionManager,
  ) {
    this.header = isStateless ? options.parameter.toLowerCase() : undefined;
  }

  /** The name that the request asks to become. */
  requestedBy(request: Request): string | undefined {
    const { parameter } = this.options;
    const inQuery = request.rawQueryString.includes(parameter) ? request.query.get(parameter) : undefined;
    return inQuery || (this.header && request.headers.get(this.header)) || undefined;
  }

  /** The token after the switch. An unknown user and a forbidden one get the same refusal. */
  async tokenAfter(request: Request, current: Token, identifier: string): Promise<Token> {
    const own = current.originalToken ?? current;
    if (isFromOtherSite(request)) {
      throw new AccessDeniedHttpError('A link on another site cannot switch the user.');
    }
    if (own.user !== null && identifier === EXIT) {
      return own;
    }
    const user = own.user === null ? undefined : await this.accounts.find(identifier);
    const token = user && (await Token.of(user, { isRemembered: own.isRemembered, originalToken: own }));
    if (token === undefined || !(await this.allows(token)) || (await this.accounts.refusalOf(user!)) !== undefined) {
      throw new AccessDeniedError(undefined, { attribute: this.options.role });
    }
    return token;
  }

  /** Whether the real user behind the token may impersonate its user. */
  allows({ originalToken, user }: Token): Promise<boolean> {
    return this.decisions.decide(originalToken!, this.options.role, user);
  }

  pathFor(request: Request, identifier: string | null, target?: string): string {
    return this.rewrite(request, target, identifier ?? EXIT);
  }

  /** The request's own URL without the parameter. */
  pathAfter(request: Request): string {
    return this.rewrite(request, undefined, undefined);
  }

  private rewrite(request: Request, target: string | undefined, value: string | undefined): string {
    const url = new URL(localUrl(request, target ?? request.requestUri) ?? `${request.basePath}/`, 'http://localhost');
    url.searchParams.delete(this.options.parameter);
    if (value !== undefined) {
      url.searchParams.set(this.options.parameter, value);
    }
    return url.pathname + url.search + url.hash;
  }
}
