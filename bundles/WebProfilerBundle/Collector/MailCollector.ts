import type { Address, MailFailedEvent, MailSendingEvent, MailSentEvent, Message } from 'partita/mailer';
import { html, type Html, type Recording, type PanelSummary } from 'partita/profiler';
import { messageOf } from 'partita/support';
import { badge, empty, facts, folded } from '../Pages/widgets.ts';
import { Collector } from './Collector.ts';

interface Mail {
  subject: string;
  from: string;
  to: string;
  cc: string;
  bcc: string;
  text: string;
  html: string | null;
  attachments: string[];
  error: string | null;
}

export interface MailData {
  messages: Mail[];
  /** How many were begun and have not reached the transport: they wait for the response, or could not be made. */
  waiting: number;
}

function listed(addresses: readonly Address[]): string {
  return addresses.map(({ name, address }) => (name ? `${name} <${address}>` : address)).join(', ');
}

function describe(
  { subject, from, to, cc, bcc, text, html: markup, attachments }: Message,
  error: string | null,
): Mail {
  return {
    subject,
    from: listed([from]),
    to: listed(to),
    cc: listed(cc),
    bcc: listed(bcc),
    text,
    html: markup ?? null,
    attachments: attachments.map(({ filename, content }) => `${filename} (${content.length} bytes)`),
    error,
  };
}

export class MailCollector extends Collector<MailData> {
  readonly name = 'mail';
  readonly label = 'Mail';
  readonly icon = 'M3 5h18v14H3zM3 7l9 6 9-6';

  noteSending(_event: MailSendingEvent): void {
    this.recorder.current?.add(this.name, null);
  }

  noteDelivery(event: MailSentEvent | MailFailedEvent): void {
    this.recorder.current?.add(this.name, describe(event.message, 'error' in event ? messageOf(event.error) : null));
  }

  collect(recording: Recording): MailData {
    const entries = recording.entries<Mail | null>(this.name);
    const messages = entries.filter((entry) => entry !== null);
    return { messages, waiting: Math.max(entries.length - 2 * messages.length, 0) };
  }

  summarize({ messages, waiting }: MailData): PanelSummary | undefined {
    const failed = messages.filter(({ error }) => error !== null).length;
    const details = { Sent: messages.length - failed, Failed: failed, Waiting: waiting };
    return messages.length + waiting === 0
      ? undefined
      : { value: messages.length + waiting, tone: failed > 0 ? 'error' : undefined, details };
  }

  render({ messages, waiting }: MailData): Html {
    const cards = messages.map(
      (mail) =>
        html`<article class="card">
          <h2>${mail.subject} ${mail.error === null ? badge('sent', 'good') : badge('failed', 'error')}</h2>
          ${facts({
            From: mail.from,
            To: mail.to,
            Cc: mail.cc || null,
            Bcc: mail.bcc || null,
            Attachments: mail.attachments.join(', ') || null,
            Error: mail.error,
          })}
          <pre class="letter">${mail.text}</pre>
          ${mail.html !== null && folded('As HTML', html`<iframe title="The mail as HTML" sandbox="" srcdoc="${mail.html}"></iframe>`)}
        </article>`,
    );
    const note =
      waiting > 0 && empty(`${waiting} more had not reached the transport. Reload if sendLater() holds them.`);
    return cards.length === 0 && !note ? empty('No mail was sent.') : html`${cards} ${note}`;
  }
}
