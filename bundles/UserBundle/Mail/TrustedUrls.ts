import type { Request, RequestOptions } from 'partita/http-foundation';
import type { Router } from 'partita/routing';
import { UserError } from '../UserError.ts';

const LOOPBACK = /^(localhost|127\.0\.0\.1|\[::1\])$/;

/** Makes the URLs that go into mails. A visitor writes the Host header, so it counts only where it is checked. */
export class TrustedUrls {
  constructor(
    private readonly router: Router,
    private readonly requestOptions: RequestOptions,
    private readonly defaultUri: string | null,
    private readonly environment: string,
  ) {}

  generate(request: Request, route: string): URL {
    const url = new URL(this.router.generate(route, {}, 'url'));
    if (this.defaultUri) {
      return new URL(this.defaultUri.replace(/\/+$/, '') + url.pathname.slice(request.basePath.length));
    }
    const isLocal = ['dev', 'test'].includes(this.environment) && LOOPBACK.test(request.host);
    if (!isLocal && this.requestOptions.trustedHosts.length === 0) {
      throw new UserError(
        'untrusted_host',
        `UserBundle mails no link to "${request.host}", since a visitor can send any Host header. Set framework.router.default_uri to the site's URL, such as https://example.com, or list its hosts in framework.trusted_hosts.`,
      );
    }
    return url;
  }
}
