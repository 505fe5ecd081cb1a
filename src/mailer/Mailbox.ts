import type { Mailer } from './Mailer.ts';
import { MailerError } from './MailerError.ts';
import { linksOf } from './message/html.ts';
import type { Message } from './message/Message.ts';
import { FileTransport } from './transports/FileTransport.ts';
import { MemoryTransport } from './transports/MemoryTransport.ts';

export interface KeptMessage extends Message {
  /** The URLs in its HTML and its text, each once. */
  readonly links: readonly string[];
}

export interface MailCriteria {
  /** An address in `to`, `cc` or `bcc`, in any case. */
  to?: string;
  /** A part of the subject, or a pattern. */
  subject?: string | RegExp;
  /** A part of the text or the HTML, or a pattern. */
  body?: string | RegExp;
}

function contains(text: string | undefined, part: string | RegExp): boolean {
  return text !== undefined && (typeof part === 'string' ? text.includes(part) : text.search(part) >= 0);
}

function recipientsOf({ to, cc, bcc }: Message): string[] {
  return [...to, ...cc, ...bcc].map(({ address }) => address.toLowerCase());
}

function matches(message: Message, { to, subject = '', body = '' }: MailCriteria): boolean {
  return (
    (to === undefined || recipientsOf(message).includes(to.toLowerCase())) &&
    contains(message.subject, subject) &&
    (contains(message.text, body) || contains(message.html, body))
  );
}

/** The mail that a `memory://` or `file://` transport has kept. Each call first sends what `sendLater` holds. */
export class Mailbox {
  constructor(private readonly mailer: Mailer) {}

  /** The mails that match, oldest first. */
  async all(criteria: MailCriteria = {}): Promise<KeptMessage[]> {
    const messages = (await (await this.open()).read()).filter((message) => matches(message, criteria));
    return Promise.all(messages.map(async (message) => ({ ...message, links: await linksOf(message) })));
  }

  /** The one mail that matches. With none or several, the error lists what was sent. */
  async one(criteria: MailCriteria = {}): Promise<KeptMessage> {
    return (await this.expect(1, criteria))[0]!;
  }

  /** The mails that match, if they are that many. Otherwise the error lists what was sent. */
  async expect(count: number, criteria: MailCriteria = {}): Promise<KeptMessage[]> {
    const found = await this.all(criteria);
    if (found.length === count) {
      return found;
    }
    const wanted = Object.entries(criteria).map(([name, value]) => ` ${name} ${String(value)}`);
    const sent = (await this.all()).map((message) => `\n  "${message.subject}" to ${recipientsOf(message).join(', ')}`);
    throw new MailerError(
      'unexpected_mail',
      `Expected ${count} ${count === 1 ? 'mail' : 'mails'}${wanted.join(',')}, and found ${found.length}. ` +
        (sent.length === 0 ? 'Nothing was sent.' : `Sent:${sent.join('')}`),
    );
  }

  async clear(): Promise<void> {
    await (await this.open()).clear();
  }

  private async open(): Promise<MemoryTransport | FileTransport> {
    const { transport } = this.mailer;
    if (!(transport instanceof MemoryTransport || transport instanceof FileTransport)) {
      throw new MailerError(
        'mail_not_kept',
        'Mail is really sent here, so none is kept. To keep it, remove the DSN or set it to file:// or memory://.',
      );
    }
    await this.mailer.flush();
    return transport;
  }
}
