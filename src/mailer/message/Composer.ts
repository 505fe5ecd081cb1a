import { randomUUID } from 'node:crypto';
import { resolve } from 'node:path';
import { domainToASCII } from 'node:url';
import { didYouMean, type MaybePromise } from '../../support/index.ts';
import type { Translator } from '../../translation/index.ts';
import type { Environment } from '../../twig/index.ts';
import { invalidEmail } from '../MailerError.ts';
import { type Address, type AddressLike, parseAddress, parseAddresses, toOneLine } from './Address.ts';
import type { Email } from './Email.ts';
import { htmlToText } from './html.ts';
import { mergeHeaders } from './mergeHeaders.ts';
import type { Message } from './Message.ts';
import { readAttachment } from './readAttachment.ts';
import { type Rendered, renderTemplates } from './renderTemplates.ts';

export interface ComposerOptions {
  /** The sender of mails that name none. */
  from?: AddressLike | undefined;
  /** Where the bounces of mails that name no `returnPath` go. */
  returnPath?: AddressLike | undefined;
  /** Headers of every mail. */
  headers?: Readonly<Record<string, string>> | undefined;
  /** Who gets every mail in place of its recipients. */
  recipients?: readonly AddressLike[] | undefined;
  /** Addresses, or domains as `@example.com`, that get their mail in spite of `recipients`. */
  allowedRecipients?: readonly string[] | undefined;
  /** Gives Twig, when a mail first has a template. */
  twig?: (() => MaybePromise<Environment>) | undefined;
  translator?: Translator | undefined;
  /** Turns the path of an attachment into a file. By default it is relative to the working folder. */
  locate?: ((path: string) => string) | undefined;
}

const FIELDS = [
  'from',
  'to',
  'cc',
  'bcc',
  'replyTo',
  'returnPath',
  'subject',
  'text',
  'html',
  'template',
  'textTemplate',
  'htmlTemplate',
  'context',
  'locale',
  'attachments',
  'headers',
];

/** Turns what the application wrote into a message. */
export class Composer {
  constructor(private readonly options: ComposerOptions) {}

  async compose(email: Email): Promise<Message> {
    const unknown = Object.keys(email).find((field) => !FIELDS.includes(field));
    if (unknown !== undefined) {
      throw invalidEmail(`A mail has no field "${unknown}".${didYouMean(unknown, FIELDS)}`);
    }
    const { translator, headers, locate = resolve } = this.options;
    const addressing = this.address(email);
    const {
      subject = '',
      text,
      html,
      attachments = [],
    } = await (translator && email.locale !== undefined
      ? translator.withLocale(email.locale, () => this.render(email))
      : this.render(email));
    if ((text ?? html) === undefined || [text, html].some((body) => typeof (body ?? '') !== 'string')) {
      throw invalidEmail('A mail needs a body. Give "text" or "html" as a string, or a "template".');
    }
    const files = [...(email.attachments ?? []), ...attachments];
    return {
      id: `${randomUUID()}@${domainToASCII(addressing.from.address.split('@')[1]!) || 'localhost'}`,
      date: new Date(),
      ...addressing,
      subject: toOneLine(subject),
      text: text ?? (await htmlToText(html!)),
      html,
      headers: mergeHeaders(headers, email.headers),
      attachments: await Promise.all(files.map((file) => readAttachment(file, locate))),
    };
  }

  private address(email: Email): Pick<Message, 'from' | 'to' | 'cc' | 'bcc' | 'replyTo' | 'envelope'> {
    const { from: sender = this.options.from, returnPath = this.options.returnPath } = email;
    if (sender === undefined) {
      throw invalidEmail('The mail has no sender. Give "from", or set MAILER_FROM or framework.mailer.from.');
    }
    const from = parseAddress(sender, 'from');
    const to = parseAddresses(email.to, 'to');
    const cc = parseAddresses(email.cc, 'cc');
    const bcc = parseAddresses(email.bcc, 'bcc');
    if (to.length + cc.length + bcc.length === 0) {
      throw invalidEmail('The mail has no recipient. Give "to", "cc" or "bcc".');
    }
    const envelope = {
      from: parseAddress(returnPath ?? from, 'returnPath').address,
      to: [...new Set(this.redirect([...to, ...cc, ...bcc]).map(({ address }) => address))],
    };
    return { from, to, cc, bcc, replyTo: parseAddresses(email.replyTo, 'replyTo'), envelope };
  }

  private redirect(named: Address[]): Address[] {
    const { recipients = [], allowedRecipients = [] } = this.options;
    if (recipients.length === 0) {
      return named;
    }
    const allowed = new Set(allowedRecipients.map((entry) => entry.toLowerCase()));
    const isAllowed = ({ address }: Address): boolean =>
      [address, address.slice(address.indexOf('@'))].some((form) => allowed.has(form.toLowerCase()));
    return [...parseAddresses(recipients, 'recipients'), ...named.filter(isAllowed)];
  }

  /** What is given outright wins over what a template gives. */
  private async render(email: Email): Promise<Rendered> {
    const { twig, translator } = this.options;
    const name = email.template ?? email.htmlTemplate ?? email.textTemplate;
    if (name !== undefined && twig === undefined) {
      throw invalidEmail(`Cannot render ${name} without Twig. Add "new TwigBundle()" to registerBundles().`);
    }
    const rendered = name === undefined ? {} : await renderTemplates(await twig!(), email);
    const { subject = rendered.subject, text = rendered.text, html = rendered.html } = email;
    if (typeof subject !== 'object') {
      return { ...rendered, subject, text, html };
    }
    if (translator === undefined) {
      throw invalidEmail('The subject is to be translated, and the mailer has no translator. Give a string.');
    }
    return { ...rendered, subject: translator.trans(subject), text, html };
  }
}
