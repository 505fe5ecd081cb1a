import type { Address } from './Address.ts';

export interface MessageAttachment {
  readonly filename: string;
  readonly contentType: string;
  readonly content: Buffer;
  readonly cid?: string | undefined;
}

/** A mail that is checked and rendered. It depends on no request and no file any more. */
export interface Message {
  /** The `Message-ID`, without its brackets. */
  readonly id: string;
  readonly date: Date;
  readonly from: Address;
  readonly to: readonly Address[];
  readonly cc: readonly Address[];
  readonly bcc: readonly Address[];
  readonly replyTo: readonly Address[];
  /** Where bounces go, and who really gets the mail. */
  readonly envelope: { readonly from: string; readonly to: readonly string[] };
  readonly subject: string;
  readonly text: string;
  readonly html?: string | undefined;
  readonly headers: Readonly<Record<string, string>>;
  readonly attachments: readonly MessageAttachment[];
}
