import { createWriteStream } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Busboy, FieldInfo, FileInfo } from 'busboy';
import { messageOf } from '../../support/index.ts';
import { BadRequestHttpError, ContentTooLargeHttpError } from '../errors/statusErrors.ts';
import { busboy } from '../libraries.ts';
import type { RequestOptions } from '../request/RequestOptions.ts';
import { FieldTree, tooManyFields } from './FieldTree.ts';
import { onIncomplete } from './readBytes.ts';
import { UploadedFile } from './UploadedFile.ts';

/** Room for the boundary and the headers of one part. */
const PART_OVERHEAD = 256;

/** Reads one `multipart/form-data` body, and streams its files to disk. */
export class MultipartReader {
  readonly fields: FieldTree<string>;
  readonly files: FieldTree<UploadedFile>;
  private readonly outcome = Promise.withResolvers<void>();
  private readonly stop = new AbortController();
  private readonly paths: string[] = [];
  /** Files are written in turn, so that a body of many small ones holds one descriptor. */
  private written: Promise<void> = Promise.resolve();
  private parts = 0;
  private fieldBytes = 0;
  private fileBytes = 0;

  constructor(
    private readonly source: Readable,
    private readonly options: RequestOptions,
  ) {
    this.fields = new FieldTree(options.limits);
    this.files = new FieldTree(options.limits);
  }

  async read(contentType: string, declaredLength: number): Promise<void> {
    this.guard(() => {
      this.checkLength(declaredLength);
      this.start(this.createParser(contentType));
    });
    try {
      await this.outcome.promise;
    } catch (error) {
      await this.removeFiles();
      throw error;
    }
  }

  /** Stops reading, and removes every file that has not been moved. */
  async removeFiles(): Promise<void> {
    this.fail(new Error('The request ended before its multipart body was read.'));
    this.source.unpipe().resume();
    await this.written;
    await Promise.all(this.paths.splice(0).map((path) => rm(path, { force: true })));
  }

  private createParser(contentType: string): Busboy {
    try {
      return busboy()({
        headers: { 'content-type': contentType },
        defParamCharset: 'utf8',
        limits: { fieldSize: this.options.limits.body + 1 },
      });
    } catch (error) {
      throw malformed(error);
    }
  }

  private start(parser: Busboy): void {
    let received = 0;
    parser.on('field', (name, value, info) => this.guard(() => this.addField(name ?? '', value, info)));
    parser.on('file', (name, content, info) => {
      content.on('error', (error) => this.fail(malformed(error)));
      this.guard(() => this.addFile(name ?? '', content, info));
    });
    parser.on('error', (error) => this.fail(malformed(error)));
    parser.on('finish', () => void this.written.then(() => this.outcome.resolve()));
    onIncomplete(this.source, (error) => this.fail(error));
    this.source.on('data', (chunk: Buffer) => this.guard(() => this.checkLength((received += chunk.length))));
    this.source.pipe(parser);
  }

  private addField(name: string, value: string | undefined, info: FieldInfo): void {
    const { body } = this.options.limits;
    if (value === undefined) {
      throw malformed('a field has an unknown charset');
    }
    this.countPart();
    this.fieldBytes += Buffer.byteLength(name) + Buffer.byteLength(value);
    if (info.valueTruncated || this.fieldBytes > body) {
      throw new ContentTooLargeHttpError(`The fields of the form are larger than the limit of ${body} bytes.`);
    }
    this.fields.add(name, value);
  }

  private addFile(name: string, content: Readable, info: FileInfo): void {
    this.countPart();
    this.written = this.written.then(() => this.store(name, content, info)).catch((error) => this.fail(error));
  }

  private async store(name: string, content: Readable, { filename = '', mimeType }: FileInfo): Promise<void> {
    const { uploadDir, limits } = this.options;
    const { signal } = this.stop;
    signal.throwIfAborted();
    await mkdir(uploadDir, { recursive: true });
    const path = join(uploadDir, `partita-upload-${crypto.randomUUID()}`);
    const target = createWriteStream(path, { flags: 'wx', mode: 0o600 });
    const closed = new Promise<void>((resolve) => target.once('close', resolve));
    this.paths.push(path);
    content.on('data', (chunk: Buffer) => {
      if ((this.fileBytes += chunk.length) > limits.upload) {
        this.fail(this.uploadTooLarge());
      }
    });
    await pipeline(content, target, { signal }).finally(() => closed);
    // A file input that was left empty still sends a part.
    if (filename !== '' || target.bytesWritten > 0) {
      const details = { clientName: filename, clientMimeType: mimeType, size: target.bytesWritten };
      this.files.add(name, new UploadedFile(path, details));
    }
  }

  private countPart(): void {
    if (++this.parts > this.options.limits.fields) {
      throw tooManyFields(this.options.limits);
    }
  }

  private checkLength(length: number): void {
    const { body, upload, fields } = this.options.limits;
    if (length > body + upload + fields * PART_OVERHEAD) {
      throw this.uploadTooLarge();
    }
  }

  private uploadTooLarge(): Error {
    return new ContentTooLargeHttpError(`The upload is larger than the limit of ${this.options.limits.upload} bytes.`);
  }

  private guard(step: () => void): void {
    try {
      if (!this.stop.signal.aborted) {
        step();
      }
    } catch (error) {
      this.fail(error);
    }
  }

  private fail(error: unknown): void {
    this.outcome.reject(error);
    this.stop.abort();
  }
}

function malformed(cause: unknown): BadRequestHttpError {
  return new BadRequestHttpError(`The multipart body is malformed: ${messageOf(cause)}.`, { cause });
}
