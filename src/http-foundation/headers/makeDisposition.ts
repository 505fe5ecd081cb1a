import { invalidArgument, quoted } from '../errors/HttpFoundationError.ts';
import { percentEncode, quote } from './syntax.ts';

export type Disposition = 'attachment' | 'inline';

const NOT_PLAIN = /[^\x20-\x24\x26-\x7e]/gu;

/** The name with `_` for each character that old clients cannot read. */
export function plainFilename(filename: string): string {
  return filename.replace(NOT_PLAIN, '_');
}

/** Writes a `Content-Disposition`. A name with `%` or beyond ASCII needs a plain `fallback`. */
export function makeDisposition(disposition: Disposition, filename: string, fallback = ''): string {
  if (disposition !== 'attachment' && disposition !== 'inline') {
    throw invalidArgument(`A disposition is "attachment" or "inline", not ${quoted(String(disposition))}.`);
  }
  const plain = fallback || filename;
  if (/[/\\]/.test(filename + plain)) {
    throw invalidArgument(`The download name ${quoted(filename)} or its fallback has a slash. Give no folder.`);
  }
  if (plainFilename(plain) !== plain) {
    throw invalidArgument(
      `The download name ${quoted(plain)} needs a fallback in printable ASCII and without "%", ` +
        `such as ${quoted(plainFilename(plain))}.`,
    );
  }
  const header = `${disposition}; filename=${quote(plain)}`;
  return plain === filename ? header : `${header}; filename*=utf-8''${percentEncode(filename)}`;
}
