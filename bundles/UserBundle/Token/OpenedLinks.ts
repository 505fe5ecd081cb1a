import { RedirectResponse, type Request } from 'partita/http-foundation';
import type { Router } from 'partita/routing';
import type { UserToken } from '../Entity/UserToken.ts';
import { digestOf, type Purpose, type Tokens } from './Tokens.ts';

/**
 * Moves a link's token from the address bar to the session before any page is shown, so that no Referer header,
 * script or stylesheet gets to see it. Opening a link spends nothing, since mail scanners open them too.
 */
export class OpenedLinks {
  constructor(
    private readonly tokens: Tokens,
    private readonly router: Router,
  ) {}

  /** The redirect to the same page without the token, if the URL has one. */
  accept(request: Request, purpose: Purpose, route: string): RedirectResponse | undefined {
    if (!request.query.has('token')) {
      return undefined;
    }
    request.session.set(`_user.v1.${purpose}`, digestOf(request.query.get('token', '')));
    const headers = { 'Referrer-Policy': 'no-referrer', 'Cache-Control': 'no-store' };
    return new RedirectResponse(this.router.generate(route), 302, headers);
  }

  /** The token of the link that this browser opened last, if it still works. */
  async find(request: Request, purpose: Purpose): Promise<UserToken | null> {
    const digest = await request.session.get<string>(`_user.v1.${purpose}`);
    return digest === undefined ? null : this.tokens.find(digest, purpose);
  }

  /** Ties a form to its link, so that it cannot act on one that another tab has opened since. */
  formOptionsOf({ digest }: UserToken): { csrf_token_id: string } {
    return { csrf_token_id: `user_link_${digest.slice(0, 16)}` };
  }
}
