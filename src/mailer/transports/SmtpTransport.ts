import { readFile } from 'node:fs/promises';
import type Mail from 'nodemailer/lib/mailer';
import type { SMTPPoolSentMessageInfo } from 'nodemailer/lib/smtp-pool';
import { messageOf } from '../../support/index.ts';
import { MailerError } from '../MailerError.ts';
import type { Message } from '../message/Message.ts';
import type { TransportInterface } from './TransportInterface.ts';

export interface SmtpSettings {
  readonly host: string;
  readonly port: number;
  /** TLS from the first byte, and not by STARTTLS. */
  readonly secure: boolean;
  readonly auth: { user: string; pass: string } | undefined;
  readonly requireTls: boolean;
  readonly verifyPeer: boolean;
  readonly caFile: string | undefined;
  readonly localDomain: string | undefined;
  readonly timeout: number;
  readonly maxConnections: number;
}

type Pool = Mail<SMTPPoolSentMessageInfo>;

async function openPool(settings: SmtpSettings): Promise<Pool> {
  const { createTransport } = await import('nodemailer');
  const { host, port, secure, auth, caFile } = settings;
  const timeout = settings.timeout * 1000;
  return createTransport({
    pool: true,
    maxConnections: settings.maxConnections,
    idleTimeout: 2000,
    host,
    port,
    secure,
    auth,
    name: settings.localDomain,
    requireTLS: settings.requireTls,
    tls: { rejectUnauthorized: settings.verifyPeer, ca: caFile && (await readFile(caFile)) },
    dnsTimeout: timeout,
    connectionTimeout: timeout,
    greetingTimeout: timeout,
    socketTimeout: timeout,
    disableFileAccess: true,
    disableUrlAccess: true,
  });
}

/** nodemailer leaves ASCII as it is, though a reader would decode "=?...?=", and a long word cannot be folded. */
async function encodeSubject(subject: string): Promise<string> {
  return /=\?|\S{200}/.test(subject)
    ? (await import('nodemailer/lib/mime-funcs')).encodeWord(subject, 'B', 52)
    : subject;
}

function adviceFor(error: unknown): string {
  const { code } = error as { code?: string };
  if (/certificate/i.test(messageOf(error))) {
    return ' For a private authority, add ?ca_file=/path/to/ca.pem to the DSN.';
  }
  if (code === 'ETLS') {
    return ' If the server has no STARTTLS and the network is safe, add ?require_tls=false to the DSN.';
  }
  return code === 'EAUTH' ? ' Check the user and the password in the DSN, and that they are percent-encoded.' : '';
}

/** Sends through one SMTP server, on a few connections that close when they are idle. */
export class SmtpTransport implements TransportInterface {
  private pool: Promise<Pool> | undefined;

  constructor(private readonly settings: SmtpSettings) {}

  async send(message: Message): Promise<void> {
    const server = `The mail server ${this.settings.host}:${this.settings.port}`;
    const { rejected, rejectedErrors = [] } = await this.transmit(message).catch((cause: unknown) => {
      const text = `${server} did not take the mail: ${messageOf(cause).replace(/\.?\s*$/, '.')}${adviceFor(cause)}`;
      throw new MailerError('transport_failed', text, { cause });
    });
    if (rejected.length > 0) {
      throw new MailerError(
        'recipients_rejected',
        `${server} refused ${rejected.join(', ')}. The other recipients get the mail. ${rejectedErrors.map(messageOf).join(' ')}`,
      );
    }
  }

  async [Symbol.asyncDispose](): Promise<void> {
    const { pool } = this;
    this.pool = undefined;
    (await pool?.catch(() => undefined))?.close();
  }

  private async transmit(message: Message): Promise<SMTPPoolSentMessageInfo> {
    this.pool ??= openPool(this.settings).catch((error: unknown) => {
      this.pool = undefined;
      throw error;
    });
    const { id, date, from, to, cc, replyTo, envelope, subject, text, html, headers, attachments } = message;
    return (await this.pool).sendMail({
      messageId: `<${id}>`,
      date,
      from,
      to: [...to],
      cc: [...cc],
      replyTo: [...replyTo],
      envelope: { from: envelope.from, to: [...envelope.to] },
      subject: await encodeSubject(subject),
      text,
      html,
      headers: Object.entries(headers).map(([key, value]) => ({ key, value })),
      attachments: attachments.map((file) => ({ ...file })),
    });
  }
}
