import type { CookieOptions, Request } from '../../http-foundation/index.ts';
import type { Visit } from '../firewall/Visit.ts';
import { type Accounts, isSameText } from '../user/Accounts.ts';
import type { UserInterface } from '../user/UserInterface.ts';

/** The version, the user's key and seal, and the expiry in seconds; then the signature of all that. */
const FORMAT = /^(1\.([\w-]*)\.([\w-]+)\.(\d+))\.([\w-]+)$/;

export interface RememberMeOptions {
  readonly name: string;
  /** Seconds. */
  readonly lifetime: number;
  readonly always: boolean;
  readonly cookie: CookieOptions;
}

/** A signed cookie that logs a user in again. The server stores nothing. */
export class RememberMe {
  constructor(
    readonly options: RememberMeOptions,
    private readonly accounts: Accounts,
  ) {}

  /** The user of the request's cookie. A cookie that is no longer good is cleared. */
  async recall(visit: Visit): Promise<UserInterface | undefined> {
    const parsed = this.parse(visit.request);
    const user = parsed && (await this.accounts.resolve(parsed));
    if (user === undefined) {
      this.clear(visit);
    }
    return user;
  }

  async issue(visit: Visit, user: UserInterface): Promise<void> {
    const { name, lifetime, cookie } = this.options;
    const { key, seal } = await this.accounts.referenceTo(user);
    const text = `1.${Buffer.from(key).toString('base64url')}.${seal}.${Math.floor(Date.now() / 1000) + lifetime}`;
    const value = `${text}.${this.accounts.sign('remember_me', text)}`;
    visit.setCookie(name, value, { ...cookie, maxAge: lifetime });
  }

  /** After a change of credentials, replaces the cookie if this browser has one for that user. */
  async renew(visit: Visit, user: UserInterface): Promise<void> {
    if (this.parse(visit.request)?.key === (await this.accounts.referenceTo(user)).key) {
      await this.issue(visit, user);
    }
  }

  clear(visit: Visit): void {
    visit.clearCookie(this.options.name, this.options.cookie);
  }

  /** The signature is checked first, so that a made-up cookie causes no query. */
  private parse(request: Request): { key: string; seal: string } | undefined {
    const [, text, key, seal, expires, signature] = FORMAT.exec(request.cookies.get(this.options.name, '')) ?? [];
    const isGood =
      text !== undefined &&
      Number(expires) * 1000 > Date.now() &&
      isSameText(signature!, this.accounts.sign('remember_me', text));
    return isGood ? { key: Buffer.from(key!, 'base64url').toString(), seal: seal! } : undefined;
  }
}
