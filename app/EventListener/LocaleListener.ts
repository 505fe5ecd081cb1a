import { AsEventListener } from 'partita';
import type { RequestEvent } from 'partita/http-kernel';

/** Routes set the locale. This covers what lies under `/fr` and has none, so that its 404 is in French. */
export class LocaleListener {
  @AsEventListener({ priority: 64 })
  beforeRouting({ request }: RequestEvent): void {
    if (request.pathInfo.startsWith('/fr/')) {
      request.locale = 'fr';
    }
  }
}
