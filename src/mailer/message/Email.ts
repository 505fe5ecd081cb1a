import type { TranslatableMessage } from '../../translation/index.ts';
import type { AddressLike } from './Address.ts';

type Addresses = AddressLike | readonly AddressLike[];

/** A file to attach: give `path`, or `content` with a `filename`. */
export interface Attachment {
  /** Absolute, relative to the project, or `@SomeBundle/path`. */
  path?: string;
  content?: string | Uint8Array;
  filename?: string;
  /** By default the type that suits the file name. */
  contentType?: string;
  /** Makes it an inline image, which the HTML shows with `<img src="cid:...">`. */
  cid?: string;
}

/** A mail as you write it. It needs a recipient and a body. */
export interface Email {
  /** By default `framework.mailer.from`. */
  from?: AddressLike | undefined;
  to?: Addresses | undefined;
  cc?: Addresses | undefined;
  bcc?: Addresses | undefined;
  replyTo?: Addresses | undefined;
  /** Where bounces go. By default the address of `from`. */
  returnPath?: AddressLike | undefined;
  subject?: string | TranslatableMessage | undefined;
  /** By default made from the HTML. */
  text?: string | undefined;
  html?: string | undefined;
  /** A template with the blocks `subject`, `text` and `html`, each optional. */
  template?: string | undefined;
  /** A template that is the whole text. */
  textTemplate?: string | undefined;
  /** A template that is the whole HTML. */
  htmlTemplate?: string | undefined;
  /** The variables of the templates. */
  context?: object | undefined;
  /** The locale of the templates and the subject. By default the current one. */
  locale?: string | undefined;
  attachments?: readonly Attachment[] | undefined;
  headers?: Readonly<Record<string, string>> | undefined;
}
