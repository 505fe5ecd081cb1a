import { open, stat } from 'node:fs/promises';
import { extname } from 'node:path';
import { UploadedFile } from '../../http-foundation/index.ts';
import type { ValidationContext } from '../Constraint.ts';
import { defineBuiltIn } from '../definition/defineConstraint.ts';
import type { OptionValues } from '../definition/options.ts';
import { MESSAGES } from '../messages.ts';
import { isAbsent } from '../values.ts';
import { addTypeViolation } from './helpers.ts';

const UNITS: Readonly<Record<string, number>> = {
  '': 1,
  k: 1e3,
  m: 1e6,
  g: 1e9,
  ki: 2 ** 10,
  mi: 2 ** 20,
  gi: 2 ** 30,
};
const TEXT_TYPES = /^text\/|[/+](json|xml|yaml|sql|javascript)$/;

export const FILE_OPTIONS = {
  maxSize: 'any',
  mimeTypes: 'strings',
  extensions: 'strings',
  filenameMaxLength: 'number',
} as const;

export const FILE_MESSAGES = {
  notFoundMessage: MESSAGES.fileNotFound,
  disallowEmptyMessage: MESSAGES.fileEmpty,
  maxSizeMessage: MESSAGES.fileTooLarge,
  mimeTypesMessage: MESSAGES.fileType,
  extensionsMessage: MESSAGES.fileExtension,
  filenameTooLongMessage: MESSAGES.fileNameTooLong,
};

type FileOptions = OptionValues<typeof FILE_OPTIONS> & Record<keyof typeof FILE_MESSAGES, string>;

function parseSize(size: unknown): { bytes: number; isBinary: boolean } | undefined {
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?) ?([kmg]i?)?b?$/.exec(String(size).toLowerCase()) ?? [];
  return amount === undefined ? undefined : { bytes: Number(amount) * UNITS[unit]!, isBinary: unit.endsWith('i') };
}

export function verifyFile({ maxSize }: { maxSize?: unknown }): string | false {
  return !isAbsent(maxSize) && !parseSize(maxSize) && '"maxSize" must be bytes, or a size such as 200k, 2M or 2Mi.';
}

/** Both sizes in the largest unit that tells them apart. */
function describeSizes(size: number, limit: number, isBinary: boolean): Record<string, unknown> {
  const suffixes = isBinary ? ['B', 'KiB', 'MiB', 'GiB'] : ['B', 'kB', 'MB', 'GB'];
  return suffixes
    .map((suffix, power) => {
      const scale = (bytes: number): number => Number((bytes / (isBinary ? 1024 : 1000) ** power).toFixed(2));
      return { size: scale(size), limit: scale(limit), suffix };
    })
    .findLast((shown, power) => power === 0 || (shown.limit >= 1 && shown.size > shown.limit))!;
}

async function isText(path: string): Promise<boolean> {
  await using file = await open(path);
  const { buffer, bytesRead } = await file.read(Buffer.alloc(4096));
  const start = buffer.subarray(0, bytesRead);
  return !start.includes(0) || [0xfffe, 0xfeff].includes(buffer.readUInt16BE());
}

/** The type that the content shows. Text has no signature, so its name says which kind of text it is. */
async function detectType(
  file: UploadedFile,
): Promise<{ type: string; named: string; extension?: string | undefined }> {
  const { lookup } = await import('mime-types');
  const named = lookup(file.clientName) || '';
  const detected = await file.guessMimeType();
  // A UTF-16 byte order mark looks like the start of an MPEG frame, and an XML declaration says little.
  const mayBeText = detected === undefined || detected === 'application/xml' || detected === 'audio/mpeg';
  if (mayBeText && (detected !== 'audio/mpeg' || TEXT_TYPES.test(named)) && (await isText(file.path))) {
    return { type: TEXT_TYPES.test(named) ? named : (detected ?? 'text/plain'), named };
  }
  return { type: detected ?? 'application/octet-stream', named, extension: await file.guessExtension() };
}

function allows(pattern: string, type: string): boolean {
  // An SVG can hold scripts, so it has to be asked for by name.
  return (
    pattern === type || (pattern.endsWith('/*') && type.startsWith(pattern.slice(0, -1)) && type !== 'image/svg+xml')
  );
}

async function findProblem(file: UploadedFile, options: FileOptions): Promise<[string, string, object?] | undefined> {
  const limit = parseSize(options.maxSize);
  if (file.size === 0) {
    return [options.disallowEmptyMessage, 'empty_file'];
  }
  if (limit && file.size > limit.bytes) {
    return [options.maxSizeMessage, 'too_large', describeSizes(file.size, limit.bytes, limit.isBinary)];
  }
  if (file.clientName.length > (options.filenameMaxLength ?? Infinity)) {
    return [options.filenameTooLongMessage, 'filename_too_long', { limit: options.filenameMaxLength }];
  }
  if ((options.extensions ?? options.mimeTypes) === undefined) {
    return undefined;
  }
  const { type, named, extension: detected } = await detectType(file);
  const extension = extname(file.clientName).slice(1).toLowerCase();
  const extensions = [options.extensions ?? []].flat().map((item) => item.replace(/^\./, '').toLowerCase());
  const isAsNamed = type === named || detected === extension || (named === '' && detected === undefined);
  if (options.extensions !== undefined && !(extensions.includes(extension) && isAsNamed)) {
    return [options.extensionsMessage, 'invalid_extension', { extension, extensions: extensions.join(', ') }];
  }
  const types = [options.mimeTypes ?? type].flat();
  const isPlainText = types.includes('text/plain') && type === 'text/csv';
  return isPlainText || types.some((pattern) => allows(pattern, type))
    ? undefined
    : [options.mimeTypesMessage, 'invalid_mime_type', { type, types: types.join(', ') }];
}

/** Checks an upload or the file at a path, and returns it when it is valid. */
export async function checkFile(
  value: unknown,
  options: FileOptions,
  context: ValidationContext,
): Promise<UploadedFile | undefined> {
  if (isAbsent(value) || value === '') {
    return undefined;
  }
  if (typeof value !== 'string' && !(value instanceof UploadedFile)) {
    return addTypeViolation(context, 'file');
  }
  const stats = await stat(typeof value === 'string' ? value : value.path).catch(() => undefined);
  const file = stats?.isFile() ? (typeof value === 'string' ? new UploadedFile(value) : value) : undefined;
  const problem = file ? await findProblem(file, options) : ([options.notFoundMessage, 'not_found'] as const);
  if (problem === undefined) {
    return file;
  }
  const [message, code, parameters] = problem;
  context.addViolation(message, { code, parameters: { name: file?.clientName, ...parameters } });
  return undefined;
}

export const File = defineBuiltIn({
  name: 'File',
  options: FILE_OPTIONS,
  messages: FILE_MESSAGES,
  verify: verifyFile,
  async validate(value, options, context) {
    await checkFile(value, options, context);
  },
});
