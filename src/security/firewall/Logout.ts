import { AccessDeniedHttpError, type CookieOptions, type Request, type Response } from '../../http-foundation/index.ts';
import { type Csrf, isFromOtherSite } from './Csrf.ts';
import type { Places } from './Places.ts';
import type { Visit } from './Visit.ts';

export interface LogoutOptions {
  readonly path: string;
  readonly target: string;
  readonly invalidateSession: boolean;
  readonly csrf: { readonly parameter: string; readonly id: string } | undefined;
  readonly deleteCookies: Readonly<Record<string, CookieOptions>>;
}

/** The logout path of a firewall. */
export class Logout {
  constructor(
    readonly options: LogoutOptions,
    private readonly places: Places,
    private readonly csrf: Csrf,
  ) {}

  supports(request: Request): boolean {
    return (request.method === 'GET' || request.method === 'POST') && this.places.isAt(request, this.options.path);
  }

  /** Throws unless the visitor meant to log out. */
  async assertIntended(request: Request): Promise<void> {
    const { csrf } = this.options;
    const isIntended = csrf
      ? await this.csrf.isValid(
          csrf.id,
          (await request.payload()).get(csrf.parameter) ?? request.query.get(csrf.parameter),
        )
      : !isFromOtherSite(request);
    if (!isIntended) {
      throw new AccessDeniedHttpError(
        'This logout did not come from a current page of this site. Go back and try again.',
      );
    }
  }

  respond(visit: Visit): Response {
    Object.entries(this.options.deleteCookies).forEach(([name, options]) => visit.clearCookie(name, options));
    return this.places.redirectTo(visit.request, this.options.target);
  }

  async pathFor(request: Request): Promise<string> {
    const { path, csrf } = this.options;
    const url = this.places.urlOf(request, path);
    return csrf ? `${url}?${new URLSearchParams({ [csrf.parameter]: await this.csrf.tokenFor(csrf.id) })}` : url;
  }
}
