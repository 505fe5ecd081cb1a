import type { ServiceLocator } from 'partita/dependency-injection';
import { AsEventListener } from 'partita/event-dispatcher';
import type { RequestEvent } from 'partita/http-kernel';
import type { Mailbox } from 'partita/mailer';
import type { MaybePromise } from 'partita/support';

/** Answers `/_mail` before routing and the firewall. It is registered only in debug mode. */
export class MailPageListener {
  constructor(private readonly services: ServiceLocator<Mailbox>) {}

  @AsEventListener({ priority: 256 })
  answer(event: RequestEvent): MaybePromise<void> {
    const { request } = event;
    const isOurs = event.isMainRequest && request.isMethodCacheable && /^\/_mail(?:\/|$)/.test(request.pathInfo);
    return isOurs ? this.show(event) : undefined;
  }

  private async show(event: RequestEvent): Promise<void> {
    const { showMail } = await import('./showMail.ts');
    event.response = await showMail(event.request, await this.services.get('mailbox'));
  }
}
