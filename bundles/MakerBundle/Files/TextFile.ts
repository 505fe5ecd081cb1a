import { readFileSync } from 'node:fs';
import { decodeText, readText } from 'partita/config';

const ENCODINGS = ['utf-8', 'utf-16le', 'utf-16be'] as const;

/** A file in memory. Edits keep its encoding, its byte-order mark and the line ends that it has. */
export class TextFile {
  private readonly lineEnd: string;

  private constructor(
    readonly path: string,
    public text: string,
    private readonly encoding: (typeof ENCODINGS)[number] = 'utf-8',
    private readonly mark = '',
  ) {
    this.lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
  }

  static create(path: string, text: string): TextFile {
    return new TextFile(path, text);
  }

  static read(path: string): TextFile {
    const expected = readText(path);
    const bytes = readFileSync(path);
    const decode = (encoding: string): string => new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes);
    const encoding = ENCODINGS.find((name) => decode(name).replace(/^\uFEFF|\r\n?/g, normalize) === expected)!;
    const text = decode(encoding);
    const mark = text.startsWith('\uFEFF') ? '\uFEFF' : '';
    return new TextFile(path, text.slice(mark.length), encoding, mark);
  }

  get bytes(): Buffer {
    const bytes = Buffer.from(this.mark + this.text, this.encoding === 'utf-8' ? 'utf8' : 'utf16le');
    return this.encoding === 'utf-16be' ? bytes.swap16() : bytes;
  }

  /** The text as `readText` would give it. */
  get normalized(): string {
    return decodeText(this.bytes, this.path);
  }

  /** One step of the file's indentation. */
  indentation(fallback: string): string {
    return /^(\t| {2,8})(?=[^\s*#])/m.exec(this.text)?.[1] ?? fallback;
  }

  /** The white space that the line of an offset starts with. */
  indentAt(offset: number): string {
    return /^[ \t]*/.exec(this.text.slice(this.lineStart(offset)))![0];
  }

  lineStart(offset: number): number {
    const before = this.text.slice(0, offset);
    return Math.max(before.lastIndexOf('\n'), before.lastIndexOf('\r')) + 1;
  }

  replace(start: number, end: number, text: string): void {
    this.text = this.text.slice(0, start) + text.replaceAll('\n', this.lineEnd) + this.text.slice(end);
  }

  insert(offset: number, text: string): void {
    this.replace(offset, offset, text);
  }

  /** Adds lines at the end, after an empty one if `apart` is set. */
  append(lines: string, { apart = true } = {}): void {
    const ends = /(\r\n?|\n)*$/.exec(this.text)![0].replaceAll('\r\n', '\n').length;
    const missing = this.text === '' ? 0 : Math.max(0, (apart ? 2 : 1) - ends);
    this.insert(this.text.length, `${'\n'.repeat(missing)}${lines}\n`);
  }
}

function normalize(match: string): string {
  return match === '\uFEFF' ? '' : '\n';
}
