import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { displayPath, messageOf } from '../../support/index.ts';
import { ConfigError } from '../ConfigError.ts';
import { MAX_FILE_BYTES } from '../limits.ts';

function detectEncoding(bytes: Uint8Array): string {
  const start = Buffer.from(bytes.subarray(0, 4)).toString('hex');
  if (start === 'fffe0000' || start === '0000feff') {
    return 'utf-32';
  }
  if (start.startsWith('fffe') || /^(?!00)..00(?!00)..00$/.test(start)) {
    return 'utf-16le';
  }
  return start.startsWith('feff') || /^00(?!00)..00(?!00)..$/.test(start) ? 'utf-16be' : 'utf-8';
}

/** The legacy encoding that an XML declaration names. Bytes that are valid UTF-8 were saved again since, and are that. */
function declaredEncoding(bytes: Uint8Array): string | undefined {
  const start = Buffer.from(bytes.subarray(0, 100)).toString('latin1');
  const label = /^<\?xml[^>]*\sencoding=["'](?!utf)([\w-]+)["']/i.exec(start)?.[1];
  try {
    return label === undefined || isUtf8(bytes) ? undefined : new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

function encodingError(file: string, problem: string, line?: number): ConfigError {
  return new ConfigError('bad_encoding', `${problem} Save the file as UTF-8.`, { location: { file, line } });
}

function lineOfFirst(character: string, text: string): number {
  return text.slice(0, text.indexOf(character)).split(/\r\n?|\n/).length;
}

/** Throws when a text of that many bytes is past the limit. */
export function checkSize(bytes: number, file: string): void {
  if (bytes > MAX_FILE_BYTES) {
    const message = `The file has ${bytes} bytes, and the limit is ${MAX_FILE_BYTES}. Split it into several files.`;
    throw new ConfigError('limit_exceeded', message, { location: { file } });
  }
}

/** Removes a byte-order mark and makes every line end `\n`. */
export function normalizeText(text: string): string {
  return text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
}

/** Decodes UTF-8 or UTF-16, with or without a byte-order mark, to text whose lines end in `\n`. */
export function decodeText(bytes: Uint8Array, file: string): string {
  checkSize(bytes.length, file);
  const encoding = declaredEncoding(bytes) ?? detectEncoding(bytes);
  if (encoding === 'utf-32') {
    throw encodingError(file, 'The file is UTF-32, which is not supported.');
  }
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const problem = `This line is not valid ${encoding.toUpperCase()}; the file may use a legacy encoding such as Windows-1252.`;
    throw encodingError(file, problem, lineOfFirst('\uFFFD', new TextDecoder(encoding).decode(bytes)));
  }
  if (text.includes('\0')) {
    throw encodingError(
      file,
      'This line has a NUL byte, so the file is binary or mixes encodings.',
      lineOfFirst('\0', text),
    );
  }
  return normalizeText(text);
}

/** Reads a text file that a user wrote. Every reader of YAML, XML, `.env` and templates goes through here. */
export function readText(file: string): string {
  let bytes: Uint8Array;
  try {
    checkSize(statSync(file).size, file);
    bytes = readFileSync(file);
  } catch (error) {
    if (error instanceof ConfigError) {
      throw error;
    }
    throw (error as NodeJS.ErrnoException).code === 'ENOENT'
      ? new ConfigError('file_not_found', `The file ${displayPath(file)} does not exist.`, { cause: error })
      : new ConfigError('file_unreadable', `Cannot read ${displayPath(file)}: ${messageOf(error)}`, { cause: error });
  }
  return decodeText(bytes, file);
}
