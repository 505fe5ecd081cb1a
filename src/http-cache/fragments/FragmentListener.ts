import { AsEventListener } from '../../event-dispatcher/index.ts';
import { AccessDeniedHttpError, MethodNotAllowedHttpError } from '../../http-foundation/index.ts';
import type { RequestEvent } from '../../http-kernel/index.ts';
import type { Esi } from './Esi.ts';
import type { FragmentUrls } from './FragmentUrls.ts';

/** Leads a signed fragment URL to its controller. */
export class FragmentListener {
  private readonly prefix: string;

  constructor(
    private readonly urls: FragmentUrls,
    private readonly esi: Esi,
  ) {
    this.prefix = `${urls.path}/`;
  }

  /** Before routing. The firewall comes after it, as for any request. */
  @AsEventListener({ priority: 48 })
  route({ request }: RequestEvent): void {
    if (!request.pathInfo.startsWith(this.prefix) || request.attributes.has('_controller')) {
      return;
    }
    if (!this.urls.isPublic && !this.esi.isVouchedFor(request)) {
      return;
    }
    if (!request.isMethodCacheable) {
      throw new MethodNotAllowedHttpError(['GET', 'HEAD'], 'A fragment answers only GET and HEAD.');
    }
    const attributes = this.urls.read(request);
    if (attributes === undefined) {
      throw new AccessDeniedHttpError('The signature of this fragment URL is wrong.');
    }
    request.attributes.add(attributes);
  }
}
