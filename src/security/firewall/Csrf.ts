import type { CsrfTokenManager } from '../../form/index.ts';
import type { Request } from '../../http-foundation/index.ts';
import type { MaybePromise } from '../../support/index.ts';
import { SecurityError } from '../SecurityError.ts';

/** Whether the browser says that a page of another origin caused the request. */
export function isFromOtherSite(request: Request): boolean {
  return ['cross-site', 'same-site'].includes(request.headers.get('sec-fetch-site', ''));
}

/** The CSRF token manager, loaded on first use. An application may have none. */
export class Csrf {
  constructor(private readonly load: (() => MaybePromise<CsrfTokenManager>) | undefined) {}

  async tokenFor(id: string): Promise<string> {
    return (await this.manager()).getToken(id);
  }

  async isValid(id: string, value: string | undefined): Promise<boolean> {
    return (await this.manager()).isTokenValid(id, value);
  }

  /** Whoever knew the session before a login must not know its tokens after it. */
  async forget(): Promise<void> {
    (await this.load?.())?.clear();
  }

  private manager(): MaybePromise<CsrfTokenManager> {
    if (this.load === undefined) {
      throw new SecurityError('invalid_firewall', 'A CSRF token must be checked. Turn on "framework.csrf_protection".');
    }
    return this.load();
  }
}
