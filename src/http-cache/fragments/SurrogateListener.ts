import { AsEventListener } from '../../event-dispatcher/index.ts';
import type { ResponseEvent } from '../../http-kernel/index.ts';
import { Directives } from '../directives.ts';
import { ESI_CONTROL } from './writeEsi.ts';

/** Keeps private pages out of a surrogate. Varnish ignores `private` in a response that has `Surrogate-Control`. */
export class SurrogateListener {
  /** After the firewall and the session, which can make a response private. */
  @AsEventListener({ priority: -4096 })
  forbidStoring({ response }: ResponseEvent): void {
    const control = response.headers.get('surrogate-control');
    if (control === ESI_CONTROL && Directives.of(response).has('private', 'no-cache', 'no-store')) {
      response.headers.set('surrogate-control', `${control}, no-store`);
    }
  }
}
