import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { messageOf } from '../../support/index.ts';
import { invalidEmail } from '../MailerError.ts';
import { toOneLine } from './Address.ts';
import type { Attachment } from './Email.ts';
import type { MessageAttachment } from './Message.ts';

const MEDIA_TYPE = /^[\w.+-]+\/[\w.+-]+(?:; ?[\w-]+=(?:[\w.+-]+|"[\w .+-]*"))*$/;

/** Reads the file now, because an upload is gone by the time that a mail is sent after the response. */
export async function readAttachment(
  { path, content, filename, contentType, cid }: Attachment,
  locate: (path: string) => string,
): Promise<MessageAttachment> {
  const name = toOneLine(filename ?? basename(path ?? cid ?? ''));
  if ((path === undefined) === (content === undefined) || name === '') {
    throw invalidEmail('An attachment needs either a "path", or "content" with a "filename".');
  }
  if (content !== undefined && typeof content !== 'string' && !(content instanceof Uint8Array)) {
    throw invalidEmail(`The content of the attachment "${name}" must be a string or bytes.`);
  }
  if (cid !== undefined && !/^[\w.@-]+$/.test(cid)) {
    throw invalidEmail(`${JSON.stringify(cid)} cannot be a "cid". Use letters, digits, "_", ".", "@" and "-".`);
  }
  if (contentType !== undefined && !MEDIA_TYPE.test(contentType)) {
    throw invalidEmail(`${JSON.stringify(contentType)} is not a media type such as application/pdf.`);
  }
  const { contentType: typeOf } = await import('mime-types');
  return {
    filename: name,
    contentType: contentType ?? (typeOf(`.${name.split('.').at(-1)}`) || 'application/octet-stream'),
    content: content === undefined ? await read(locate(path!)) : Buffer.from(content),
    cid,
  };
}

function read(file: string): Promise<Buffer> {
  return readFile(file).catch((error: unknown) => {
    throw invalidEmail(`Cannot attach ${file}: ${messageOf(error)}`, error);
  });
}
