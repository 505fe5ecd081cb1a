import { TextDecoder } from 'node:util';
import { quoted } from '../errors/HttpFoundationError.ts';
import { BadRequestHttpError, UnsupportedMediaTypeHttpError } from '../errors/statusErrors.ts';

const UTF8 = new TextDecoder('utf-8', { fatal: true });

/** Decodes a body by its byte order mark, or else its declared charset, or else as UTF-8. */
export function decodeText(bytes: Buffer, declared: string | undefined): string {
  const decoder = decoderFor(charsetOfMark(bytes) ?? declared);
  try {
    return decoder.decode(bytes);
  } catch (cause) {
    throw new BadRequestHttpError(`The request body is not valid ${decoder.encoding} text.`, { cause });
  }
}

function charsetOfMark(bytes: Buffer): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) {
    return 'utf-16le';
  }
  return bytes[0] === 0xfe && bytes[1] === 0xff ? 'utf-16be' : undefined;
}

function decoderFor(charset: string | undefined): TextDecoder {
  if (charset === undefined || charset === 'utf-8') {
    return UTF8;
  }
  try {
    return new TextDecoder(charset, { fatal: true });
  } catch (cause) {
    throw new UnsupportedMediaTypeHttpError(`The charset ${quoted(charset)} is not supported. Use UTF-8.`, { cause });
  }
}
