import { AsEventListener } from 'partita/event-dispatcher';
import { KernelError, type ResponseEvent } from 'partita/http-kernel';
import { takeForgottenCheck } from 'partita/scope';

/** Withholds the response of a request that did not await a check of access, of a password or of a CSRF token. */
export class ForgottenCheckListener {
  @AsEventListener({ priority: -980 })
  onResponse({ isMainRequest, action }: ResponseEvent): void {
    const method = isMainRequest ? takeForgottenCheck() : undefined;
    if (method !== undefined) {
      throw new KernelError(
        'invalid_controller',
        `${action?.name ?? 'This request'} went on without the result of ${method}(). Put "await" before the call.`,
        { location: action?.location },
      );
    }
  }
}
