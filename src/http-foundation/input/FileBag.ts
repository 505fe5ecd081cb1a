import { quoted } from '../errors/HttpFoundationError.ts';
import { BadRequestHttpError } from '../errors/statusErrors.ts';
import type { Nested } from './FieldTree.ts';
import { UploadedFile } from './UploadedFile.ts';

/** The uploads of a request, nested by field name as form fields are. */
export class FileBag {
  constructor(private readonly files: Readonly<Record<string, Nested<UploadedFile>>>) {}

  has(name: string): boolean {
    return Object.hasOwn(this.files, name);
  }

  /** The one file of a field. */
  get(name: string): UploadedFile | undefined {
    const file = this.has(name) ? this.files[name] : undefined;
    if (file !== undefined && !(file instanceof UploadedFile)) {
      throw new BadRequestHttpError(`The field ${quoted(name)} must be a single file.`);
    }
    return file;
  }

  /** Every file under a field. */
  getList(name: string): UploadedFile[] {
    return this.has(name) ? leavesOf(this.files[name] ?? []) : [];
  }

  all(): Readonly<Record<string, Nested<UploadedFile>>> {
    return this.files;
  }
}

function leavesOf(node: Nested<UploadedFile>): UploadedFile[] {
  return node instanceof UploadedFile ? [node] : Object.values(node).flatMap(leavesOf);
}
