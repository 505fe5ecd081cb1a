import type { Readable } from 'node:stream';
import { ConsoleError } from '../ConsoleError.ts';

const MAX_LINE_LENGTH = 1 << 20;

function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xff || second === 0) {
    return 'utf-16le';
  }
  return first === 0xfe || first === 0 ? 'utf-16be' : 'utf-8';
}

function decode(decoder: InstanceType<typeof TextDecoder>, chunk?: Uint8Array): string {
  try {
    return decoder.decode(chunk, { stream: chunk !== undefined });
  } catch (cause) {
    throw new ConsoleError('no_answer', 'The piped answers are neither UTF-8 nor UTF-16. Save them as UTF-8.', {
      cause,
    });
  }
}

/** The lines of a stream of UTF-8 or UTF-16, each as soon as it is there. The stream is left open. */
export async function* readLines(stream: Readable): AsyncGenerator<string, undefined> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let rest = '';
  let endedInReturn = false;
  for await (const data of stream.iterator({ destroyOnReturn: false })) {
    const chunk = Buffer.from(data as Uint8Array);
    decoder ??= new TextDecoder(encodingOf(chunk), { fatal: true });
    const text = decode(decoder, chunk);
    const lines = (rest + (endedInReturn ? text.replace(/^\n/, '') : text)).split(/\r\n?|\n/);
    endedInReturn = text === '' ? endedInReturn : text.endsWith('\r');
    rest = lines.pop()!;
    yield* lines;
    if (rest.length > MAX_LINE_LENGTH) {
      throw new ConsoleError(
        'no_answer',
        `A piped answer is longer than ${MAX_LINE_LENGTH} characters. Give one a line.`,
      );
    }
  }
  rest += decoder === undefined ? '' : decode(decoder);
  if (rest !== '') {
    yield rest;
  }
}
