import { randomBytes } from 'node:crypto';
import type { CookieOptions, Request } from '../../http-foundation/index.ts';
import type { Visit } from '../firewall/Visit.ts';
import { type Accounts, isSameText } from '../user/Accounts.ts';
import type { UserInterface } from '../user/UserInterface.ts';
import type { RevokedCookies } from './RevokedCookies.ts';

/** The version, the user's key and seal, the expiry in seconds and a random id; then the signature of all that. */
const FORMAT = /^(1\.([\w-]*)\.([\w-]+)\.(\d+)\.[\w-]+)\.([\w-]+)$/;

export interface RememberMeOptions {
  readonly name: string;
  /** Signs along with the application's. */
  readonly secret?: string | undefined;
  /** Seconds. */
  readonly lifetime: number;
  readonly always: boolean;
  readonly cookie: CookieOptions;
  readonly revoked: RevokedCookies;
}

/** A signed cookie that logs a user in again. The server stores only those that were given up. */
export class RememberMe {
  constructor(
    readonly options: RememberMeOptions,
    private readonly accounts: Accounts,
  ) {}

  /** The user of the request's cookie. A cookie that is no longer good is cleared. */
  async recall(visit: Visit): Promise<UserInterface | undefined> {
    const parsed = this.parse(visit.request);
    const user =
      parsed && !(await this.options.revoked.has(parsed.text)) ? await this.accounts.resolve(parsed) : undefined;
    if (user === undefined && visit.request.cookies.has(this.options.name)) {
      this.clear(visit);
    }
    return user;
  }

  async issue(visit: Visit, user: UserInterface): Promise<void> {
    const { name, lifetime, cookie } = this.options;
    const { key, seal } = await this.accounts.referenceTo(user);
    const expires = Math.floor(Date.now() / 1000) + lifetime;
    const text = [1, Buffer.from(key).toString('base64url'), seal, expires, randomBytes(12).toString('base64url')].join(
      '.',
    );
    const value = `${text}.${this.sign(text)}`;
    visit.setCookie(name, value, { ...cookie, maxAge: lifetime });
  }

  /** After a change of credentials, replaces the cookie if this browser has one for that user. */
  async renew(visit: Visit, user: UserInterface): Promise<void> {
    const parsed = this.parse(visit.request);
    if (parsed?.key === (await this.accounts.referenceTo(user)).key && !(await this.options.revoked.has(parsed.text))) {
      await this.issue(visit, user);
    }
  }

  /** Clears the browser's cookie, and ends every copy of it. */
  async revoke(visit: Visit): Promise<void> {
    this.clear(visit);
    const parsed = this.parse(visit.request);
    if (parsed !== undefined) {
      await this.options.revoked.add(parsed.text);
    }
  }

  private clear(visit: Visit): void {
    visit.clearCookie(this.options.name, this.options.cookie);
  }

  private sign(text: string): string {
    return this.accounts.sign('remember_me', text, this.options.secret ?? '');
  }

  /** The signature is checked first, so that a made-up cookie causes no query. */
  private parse(request: Request): { text: string; key: string; seal: string } | undefined {
    const [, text, key, seal, expires, signature] = FORMAT.exec(request.cookies.get(this.options.name, '')) ?? [];
    const isGood = text !== undefined && Number(expires) * 1000 > Date.now() && isSameText(signature!, this.sign(text));
    return isGood ? { text, key: Buffer.from(key!, 'base64url').toString(), seal: seal! } : undefined;
  }
}
