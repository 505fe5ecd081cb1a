import { createReadStream, type ReadStream, statSync } from 'node:fs';
import { chmod, copyFile, mkdir, readFile, rename, rm } from 'node:fs/promises';
import { basename, extname, join } from 'node:path';
import { invalidArgument, quoted } from '../errors/HttpFoundationError.ts';
import { mimeTypes } from '../libraries.ts';

export interface UploadedFileOptions {
  clientName?: string;
  clientMimeType?: string;
  size?: number;
}

/** A file that a client sent. It is removed when the request ends, unless it is moved. */
export class UploadedFile {
  /** The name that the client gave, without any folder. Do not trust it. */
  readonly clientName: string;
  /** The type that the client gave. Do not trust it. */
  readonly clientMimeType: string;
  /** In bytes. */
  readonly size: number;
  private location: string;

  constructor(path: string, options: UploadedFileOptions = {}) {
    this.location = path;
    this.clientName = options.clientName ?? basename(path);
    this.clientMimeType = options.clientMimeType ?? (mimeTypes().lookup(this.clientName) || 'application/octet-stream');
    this.size = options.size ?? statSync(path).size;
  }

  /** Where the file is now. */
  get path(): string {
    return this.location;
  }

  /** The extension of `clientName`, in lower case and without the dot. */
  get clientExtension(): string {
    return extname(this.clientName).slice(1).toLowerCase();
  }

  /** The type that the content shows. Text formats have no signature, and give undefined. */
  async guessMimeType(): Promise<string | undefined> {
    return (await this.detectType())?.mime;
  }

  /** The extension that suits the content. */
  async guessExtension(): Promise<string | undefined> {
    return (await this.detectType())?.ext;
  }

  buffer(): Promise<Buffer> {
    return readFile(this.location);
  }

  stream(): ReadStream {
    return createReadStream(this.location);
  }

  /** Keeps the file in `directory`, under `name` or a random name with the guessed extension. Returns its path. */
  async move(directory: string, name?: string): Promise<string> {
    if (name !== undefined && (/^\.{0,2}$|[/\\]/.test(name) || name.includes('\0'))) {
      throw invalidArgument(`Cannot move an upload to ${quoted(name)}: give a file name with no folder in it.`);
    }
    const target = join(directory, name ?? `${crypto.randomUUID()}.${(await this.guessExtension()) ?? 'bin'}`);
    await mkdir(directory, { recursive: true });
    try {
      await rename(this.location, target);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EXDEV') {
        throw error;
      }
      await copyFile(this.location, target);
      await rm(this.location);
    }
    this.location = target;
    // Only its owner could read it in the shared temporary folder.
    await chmod(target, 0o644);
    return target;
  }

  private async detectType(): Promise<{ mime: string; ext: string } | undefined> {
    const { fileTypeFromFile } = await import('file-type');
    return fileTypeFromFile(this.location);
  }
}
