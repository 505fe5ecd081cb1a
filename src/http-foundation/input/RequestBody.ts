import { Readable } from 'node:stream';
import { Scope } from '../../scope/index.ts';
import { isPlainObject } from '../../support/index.ts';
import { HttpFoundationError } from '../errors/HttpFoundationError.ts';
import { BadRequestHttpError, UnsupportedMediaTypeHttpError } from '../errors/statusErrors.ts';
import { mediaTypeOf, parseParameters, splitHeader } from '../headers/syntax.ts';
import type { Message } from '../request/Message.ts';
import type { RequestOptions } from '../request/RequestOptions.ts';
import { decodeText } from './decodeText.ts';
import { FileBag } from './FileBag.ts';
import { InputBag } from './InputBag.ts';
import { MultipartReader } from './MultipartReader.ts';
import { parseJson } from './parseJson.ts';
import { bodyTooLarge, decompress, readBytes } from './readBytes.ts';
import { encodeFields, parseUrlEncoded } from './urlEncoding.ts';

const URL_ENCODED = 'application/x-www-form-urlencoded';
const MULTIPART = 'multipart/form-data';

interface Form {
  readonly fields: InputBag;
  readonly files: FileBag;
}

/** Reads a body once, for a request and all its sub-requests. */
export class RequestBody {
  private readonly contentType: string;
  private readonly mediaType: string;
  private bytes: Promise<Buffer> | undefined;
  private parsedJson: Promise<unknown> | undefined;
  private parsedForm: Promise<Form> | undefined;
  private takenBy: string | undefined;

  constructor(
    private readonly message: Message,
    private readonly options: RequestOptions,
  ) {
    this.contentType = message.headers['content-type'] ?? '';
    this.mediaType = mediaTypeOf(this.contentType);
  }

  get isForm(): boolean {
    const { method } = this.message;
    return (this.mediaType === URL_ENCODED || this.mediaType === MULTIPART) && method !== 'GET' && method !== 'HEAD';
  }

  /** What has been asked of the body so far. It reads nothing. */
  get requested(): { form: Promise<Form> | undefined; bytes: Promise<Buffer> | undefined } {
    return { form: this.parsedForm, bytes: this.bytes };
  }

  private get isJson(): boolean {
    return /[/+-]json$/.test(this.mediaType);
  }

  private get encoding(): string {
    return this.message.headers['content-encoding']?.toLowerCase() || 'identity';
  }

  private get declaredLength(): number {
    return Number(this.message.headers['content-length'] ?? 0);
  }

  /** The stream, unless the body is in memory or an Express parser has read it. */
  private get unread(): Readable | undefined {
    const { message } = this;
    return message instanceof Readable && !message.readableDidRead && !message.readableEnded ? message : undefined;
  }

  buffer(): Promise<Buffer> {
    return (this.bytes ??= this.readAll());
  }

  async text(): Promise<string> {
    const bytes = await this.buffer();
    const { body } = this.message;
    const isDecoded = body !== undefined && !Buffer.isBuffer(body);
    const charset = parseParameters(splitHeader(this.contentType, ';')).get('charset');
    return decodeText(bytes, typeof charset === 'string' && !isDecoded ? charset.toLowerCase() : undefined);
  }

  json(): Promise<unknown> {
    return (this.parsedJson ??= this.text().then((text) => parseJson(text, this.options.limits.depth)));
  }

  form(): Promise<Form> {
    return (this.parsedForm ??= this.readForm());
  }

  async payload(): Promise<InputBag> {
    if (!this.isJson || (await this.buffer()).length === 0) {
      return (await this.form()).fields;
    }
    const data = await this.json();
    if (!isPlainObject(data)) {
      throw new BadRequestHttpError('The JSON body must be an object.');
    }
    return new InputBag(data);
  }

  stream(): Readable {
    return this.take('request.stream()') ?? Readable.from(this.chunks(), { objectMode: false });
  }

  private async *chunks(): AsyncGenerator<Buffer> {
    yield await this.buffer();
  }

  private take(reader: string): Readable | undefined {
    if (this.takenBy !== undefined) {
      throw consumed(this.takenBy);
    }
    const source = this.bytes === undefined ? this.unread : undefined;
    this.takenBy = source && reader;
    return source;
  }

  private async readAll(): Promise<Buffer> {
    if (this.takenBy !== undefined) {
      throw consumed(this.takenBy);
    }
    const limit = this.options.limits.body;
    const source = this.unread;
    if (this.declaredLength > limit) {
      throw bodyTooLarge(limit);
    }
    const bytes = source === undefined ? this.bytesInMemory() : await readBytes(source, limit);
    if (bytes.length > limit) {
      throw bodyTooLarge(limit);
    }
    // Express parsers decompress what they read.
    const isInflated = source === undefined && this.message instanceof Readable;
    return this.encoding === 'identity' || isInflated ? bytes : decompress(bytes, this.encoding, limit);
  }

  private bytesInMemory(): Buffer {
    const { body, headers } = this.message;
    if (Buffer.isBuffer(body)) {
      return body;
    }
    if (body === undefined) {
      if (this.message instanceof Readable && (this.declaredLength > 0 || 'transfer-encoding' in headers)) {
        throw consumed('a middleware that left no req.body');
      }
      return Buffer.alloc(0);
    }
    if (typeof body === 'string') {
      return Buffer.from(body);
    }
    return Buffer.from(this.isForm ? encodeFields(Object.entries(body ?? {})) : JSON.stringify(body));
  }

  private async readForm(): Promise<Form> {
    const { body, files = {} } = this.message;
    if (this.isForm && this.mediaType === MULTIPART && (body === undefined || Buffer.isBuffer(body))) {
      return this.readMultipart();
    }
    const fields = this.isForm ? parseUrlEncoded(await this.text(), this.options.limits).toObject() : {};
    // Express upload middleware has a "files" of its own, in another shape.
    return { fields: new InputBag(fields), files: new FileBag(this.message instanceof Readable ? {} : files) };
  }

  private async readMultipart(): Promise<Form> {
    if (this.encoding !== 'identity') {
      throw new UnsupportedMediaTypeHttpError('A multipart body cannot have a Content-Encoding.');
    }
    const { body } = this.message;
    const source =
      this.take('request.form() or request.files()') ??
      Readable.from([Buffer.isBuffer(body) ? body : await this.buffer()]);
    const reader = new MultipartReader(source, this.options);
    Scope.current?.onClose(() => reader.removeFiles());
    await reader.read(this.contentType, this.declaredLength);
    return { fields: new InputBag(reader.fields.root.toObject()), files: new FileBag(reader.files.root.toObject()) };
  }
}

function consumed(reader: string): HttpFoundationError {
  return new HttpFoundationError(
    'body_consumed',
    `The request body has been read by ${reader}, and was not kept. To read it twice, await request.buffer() first.`,
  );
}
