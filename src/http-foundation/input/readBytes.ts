import { finished, type Readable } from 'node:stream';
import { promisify } from 'node:util';
import { quoted } from '../errors/HttpFoundationError.ts';
import {
  BadRequestHttpError,
  ContentTooLargeHttpError,
  UnsupportedMediaTypeHttpError,
} from '../errors/statusErrors.ts';

const DECOMPRESSORS = new Map<string, 'gunzip' | 'inflate' | 'brotliDecompress'>([
  ['gzip', 'gunzip'],
  ['x-gzip', 'gunzip'],
  ['deflate', 'inflate'],
  ['br', 'brotliDecompress'],
]);

export function bodyTooLarge(limit: number): ContentTooLargeHttpError {
  return new ContentTooLargeHttpError(`The request body is larger than the limit of ${limit} bytes.`);
}

/** Reports a body that breaks off, or has broken off already. */
export function onIncomplete(source: Readable, report: (error: Error) => void): void {
  finished(source, { writable: false }, (cause) => {
    if (cause) {
      report(new BadRequestHttpError('The client left before it had sent the whole body.', { cause }));
    }
  });
}

/** Collects a stream. Past the limit it fails at once, and discards the rest so that the client can be answered. */
export function readBytes(source: Readable, limit: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    const collect = (chunk: Buffer): void => {
      chunks.push(chunk);
      if ((size += chunk.length) > limit) {
        chunks.length = 0;
        source.off('data', collect).resume();
        reject(bodyTooLarge(limit));
      }
    };
    onIncomplete(source, reject);
    source.once('end', () => resolve(Buffer.concat(chunks)));
    source.on('data', collect).resume();
  });
}

/** Undoes a `Content-Encoding`. The limit holds for the result too. */
export async function decompress(bytes: Buffer, encoding: string, limit: number): Promise<Buffer> {
  const method = DECOMPRESSORS.get(encoding);
  if (method === undefined) {
    throw new UnsupportedMediaTypeHttpError(
      `The encoding ${quoted(encoding)} is not supported. Use gzip, deflate or br.`,
    );
  }
  const zlib = await import('node:zlib');
  try {
    return await promisify<Buffer, { maxOutputLength: number }, Buffer>(zlib[method])(bytes, {
      maxOutputLength: limit,
    });
  } catch (cause) {
    throw (cause as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE'
      ? bodyTooLarge(limit)
      : new BadRequestHttpError(`The request body is not valid ${encoding} data.`, { cause });
  }
}
