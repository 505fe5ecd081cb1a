import { createReadStream, realpathSync, type Stats, statSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import type { ServerResponse } from 'node:http';
import { basename, extname, join, sep } from 'node:path';
import { HttpFoundationError } from '../errors/HttpFoundationError.ts';
import { NotFoundHttpError } from '../errors/statusErrors.ts';
import { type Disposition, makeDisposition, plainFilename } from '../headers/makeDisposition.ts';
import { mimeTypes } from '../libraries.ts';
import type { Request } from '../request/Request.ts';
import type { HeaderValues } from './ResponseHeaders.ts';
import { type ByteRange, selectRange } from './selectRange.ts';
import { StreamedResponse } from './StreamedResponse.ts';

export interface FileResponseOptions {
  /** The folder that the path is relative to and cannot leave. Give it whenever the client chooses the path. */
  root?: string | undefined;
  /** By default there is none, or `attachment` when there is a `filename`. */
  disposition?: Disposition | undefined;
  /** The name that the client saves the file under. */
  filename?: string | undefined;
  /** Whether shared caches may keep the file. By default false. */
  public?: boolean | undefined;
  /** Whether to send `ETag` and `Last-Modified`, and answer 304 by them. By default true. */
  validators?: boolean | undefined;
  deleteAfterSend?: boolean | undefined;
  status?: number | undefined;
  headers?: HeaderValues | undefined;
}

const MISSING = new Set(['ENOENT', 'ENOTDIR', 'ENAMETOOLONG', 'ERR_INVALID_ARG_VALUE']);

/** Streams a file, or the range of it that the client asks for. A missing file is a 404. */
export class FileResponse extends StreamedResponse {
  readonly path: string;
  private readonly size: number;
  /** Shared with the source, which is made before `prepare` chooses the range. */
  private readonly selection: { range: ByteRange };

  constructor(
    path: string,
    private readonly options: FileResponseOptions = {},
  ) {
    const { file, stats } = locate(path, options.root);
    const selection = { range: { start: 0, length: stats.size } };
    super(() => readRange(file, selection.range), options.status);
    this.path = file;
    this.size = stats.size;
    this.selection = selection;

    const { lookup } = mimeTypes();
    const type = lookup(extname(file)) || lookup(extname(options.filename ?? '')) || 'application/octet-stream';
    this.headers.add({ 'content-type': type, 'x-content-type-options': 'nosniff' });
    if (options.validators ?? true) {
      this.setEtag(`${stats.size.toString(36)}-${Math.round(stats.mtimeMs * 1000).toString(36)}`);
      this.lastModified = stats.mtime;
    }
    if (options.disposition !== undefined || options.filename !== undefined) {
      this.setContentDisposition(options.disposition ?? 'attachment', options.filename);
    }
    this.headers.add(options.headers ?? {});
    if (options.public) {
      this.setPublic();
    }
  }

  /** Sets `Content-Disposition`. By default the name is the file's own, and the ASCII fallback is derived from it. */
  setContentDisposition(disposition: Disposition, filename?: string, fallback?: string): this {
    const name = filename || basename(this.path);
    this.headers.set('content-disposition', makeDisposition(disposition, name, fallback || plainFilename(name)));
    return this;
  }

  override prepare(request: Request): this {
    if (this.status === 200 && (this.options.validators ?? true)) {
      this.isNotModified(request);
    }
    this.headers.remove('transfer-encoding');
    this.headers.set('content-length', this.selection.range.length);
    super.prepare(request);
    if (!this.isEmpty && !this.headers.has('accept-ranges')) {
      this.headers.set('accept-ranges', request.isMethodSafe ? 'bytes' : 'none');
    }
    if (this.status === 200 && request.method === 'GET' && this.isSameVersion(request.headers.get('if-range'))) {
      this.applyRange(selectRange(request.headers.get('range', ''), this.size));
    }
    return this;
  }

  override async send(target: ServerResponse): Promise<void> {
    try {
      await super.send(target);
    } finally {
      await this.deleteIfAsked();
    }
  }

  override async buffer(): Promise<Buffer> {
    try {
      return await super.buffer();
    } finally {
      await this.deleteIfAsked();
    }
  }

  /** @internal */
  protected override sendHead(target: ServerResponse): void {
    super.sendHead(target, this.selection.range.length);
  }

  /** A weak tag does not promise equal bytes, so parts cannot be joined on it. */
  private isSameVersion(ifRange: string | undefined): boolean {
    return (
      ifRange === undefined ||
      (ifRange === this.etag && !ifRange.startsWith('W/')) ||
      ifRange === this.lastModified?.toUTCString()
    );
  }

  private applyRange(range: ReturnType<typeof selectRange>): void {
    if (range === 'unsatisfiable') {
      this.status = 416;
      this.selection.range = { start: 0, length: 0 };
      this.headers.set('content-range', `bytes */${this.size}`);
    } else if (range !== undefined) {
      this.status = 206;
      this.selection.range = range;
      this.headers.set('content-range', `bytes ${range.start}-${range.start + range.length - 1}/${this.size}`);
      this.headers.set('content-length', range.length);
      // The range counts the bytes of the file, so nothing may compress it afterwards.
      this.headers.setCacheDirective('no-transform');
    }
  }

  private async deleteIfAsked(): Promise<void> {
    if (this.options.deleteAfterSend) {
      await rm(this.path, { force: true });
    }
  }
}

function locate(path: string, root: string | undefined): { file: string; stats: Stats } {
  const file = root === undefined ? path : join(root, path);
  let cause: unknown;
  try {
    const stats = statSync(file);
    if (stats.isFile() && (root === undefined || realpathSync(file).startsWith(join(realpathSync(root), sep)))) {
      return { file, stats };
    }
    cause = new Error(`${file} is not a regular file, or lies outside the root.`);
  } catch (error) {
    if (!MISSING.has((error as NodeJS.ErrnoException).code ?? '')) {
      throw error;
    }
    cause = error;
  }
  // The message may reach the client, so only the cause names the path.
  throw new NotFoundHttpError('There is no such file.', { cause });
}

async function* readRange(file: string, { start, length }: ByteRange): AsyncGenerator<Buffer> {
  let missing = length;
  for await (const chunk of length > 0 ? createReadStream(file, { start, end: start + length - 1 }) : []) {
    missing -= (chunk as Buffer).length;
    yield chunk as Buffer;
  }
  if (missing > 0) {
    throw new HttpFoundationError('file_unreadable', `${file} became shorter while it was being sent.`);
  }
}
