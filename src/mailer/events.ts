import { Event } from '../event-dispatcher/index.ts';
import type { Email } from './message/Email.ts';
import type { Message } from './message/Message.ts';

/** A mail is about to be checked and rendered. A listener can change `email`, or `reject()` it. */
export class MailSendingEvent extends Event {
  static override readonly eventName = 'mailer.sending';
  /** Why a listener held the mail back. */
  rejection: string | undefined = undefined;

  constructor(public email: Email) {
    super();
  }

  /** Holds the mail back. The reason is logged. */
  reject(reason: string): void {
    this.rejection = reason;
    this.stopPropagation();
  }
}

/** The transport has taken a mail for all its recipients. */
export class MailSentEvent extends Event {
  static override readonly eventName = 'mailer.sent';

  constructor(readonly message: Message) {
    super();
  }
}

/** The transport has refused a mail, or some of its recipients. */
export class MailFailedEvent extends Event {
  static override readonly eventName = 'mailer.failed';

  constructor(
    readonly message: Message,
    readonly error: unknown,
  ) {
    super();
  }
}

declare module '../event-dispatcher/index.ts' {
  interface EventMap {
    'mailer.sending': MailSendingEvent;
    'mailer.sent': MailSentEvent;
    'mailer.failed': MailFailedEvent;
  }
}
