import type { EventDispatcher } from '../event-dispatcher/index.ts';
import type { LoggerInterface } from '../logger/index.ts';
import { runInScope, Scope } from '../scope/index.ts';
import { messageOf } from '../support/index.ts';
import { MailFailedEvent, MailSendingEvent, MailSentEvent } from './events.ts';
import { MailerError } from './MailerError.ts';
import { Composer, type ComposerOptions } from './message/Composer.ts';
import type { Email } from './message/Email.ts';
import type { Message } from './message/Message.ts';
import { Outbox } from './Outbox.ts';
import { createTransport } from './transports/createTransport.ts';
import type { TransportInterface } from './transports/TransportInterface.ts';

export interface MailerOptions extends ComposerOptions {
  events?: EventDispatcher | undefined;
  /** Hears of the failures of `sendLater`. Without it they are process warnings. */
  logger?: LoggerInterface | undefined;
  /** The folder of a `file://` DSN that names none. */
  directory?: string | undefined;
}

/** Sends mail, at once or after the response. */
export class Mailer {
  private readonly composer: Composer;
  private readonly outbox = new Outbox();
  private opened: TransportInterface | undefined;

  /** @param source A DSN (`smtp://`, `smtps://`, `file://`, `memory://`) or a transport. */
  constructor(
    private readonly source: string | TransportInterface | undefined,
    private readonly options: MailerOptions = {},
  ) {
    this.composer = new Composer(options);
  }

  /** @internal Made on first use, so that a bad DSN breaks only what sends mail. */
  get transport(): TransportInterface {
    const { source } = this;
    if (!source) {
      throw new MailerError(
        'no_transport',
        'No mail server is configured. Set MAILER_DSN or framework.mailer.dsn, such as smtp://user:password@host:587.',
      );
    }
    return (this.opened ??= typeof source === 'string' ? createTransport(source, this.options.directory) : source);
  }

  /** Sends a mail and waits for the server to take it. Gives undefined when a listener rejects it. */
  async send(email: Email): Promise<Message | undefined> {
    const { transport } = this;
    const message = await this.prepare(email);
    if (message !== undefined) {
      await this.outbox.track(this.deliver(transport, message));
    }
    return message;
  }

  /** Checks and renders a mail now, and sends it after the response or the command. A failure then is logged. */
  async sendLater(email: Email): Promise<Message | undefined> {
    const { transport } = this;
    const message = await this.prepare(email);
    if (message !== undefined) {
      this.outbox.defer(() =>
        this.deliver(transport, message).catch((error: unknown) => this.report('A mail was not sent.', message, error)),
      );
    }
    return message;
  }

  /** Sends all that `sendLater` holds, and waits for every mail that is on its way. */
  flush(): Promise<void> {
    return this.outbox.flush();
  }

  /** Flushes, and closes the connections. */
  async [Symbol.asyncDispose](): Promise<void> {
    await this.flush();
    if (typeof this.source === 'string') {
      await this.opened?.[Symbol.asyncDispose]?.();
    }
  }

  private async prepare(email: Email): Promise<Message | undefined> {
    if (Scope.current === undefined) {
      // The locale, and what templates load, live in a scope.
      return runInScope(() => this.prepare(email));
    }
    const event = new MailSendingEvent({ ...email });
    await this.options.events?.dispatch(event);
    if (event.rejection !== undefined) {
      this.options.logger?.info('A listener held a mail back.', { reason: event.rejection });
      return undefined;
    }
    return this.composer.compose(event.email);
  }

  private async deliver(transport: TransportInterface, message: Message): Promise<void> {
    try {
      await transport.send(message);
    } catch (error) {
      await this.announce(new MailFailedEvent(message, error));
      throw error;
    }
    this.options.logger?.info('Sent a mail.', { id: message.id, subject: message.subject });
    await this.announce(new MailSentEvent(message));
  }

  /** A listener's error must neither hide a failure, nor make the caller send a mail twice. */
  private async announce(event: MailSentEvent | MailFailedEvent): Promise<void> {
    try {
      await this.options.events?.dispatch(event);
    } catch (error) {
      this.report('A listener of the mailer failed.', event.message, error);
    }
  }

  private report(text: string, { id, subject, envelope }: Message, error: unknown): void {
    const { logger } = this.options;
    if (logger === undefined) {
      process.emitWarning(`${text} ${messageOf(error)}`);
    } else {
      logger.error(text, { id, subject, to: envelope.to, error });
    }
  }
}
