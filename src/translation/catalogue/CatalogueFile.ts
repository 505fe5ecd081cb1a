import { basename } from 'node:path';
import { readText } from '../../config/index.ts';
import { messageOf } from '../../support/index.ts';
import { compileIcu } from '../format/formatIcu.ts';
import { isLocale, normalizeLocale } from '../locale/locales.ts';
import { TranslationError } from '../TranslationError.ts';
import { type CatalogueEntry, type Domain, parseDomain } from './Catalogue.ts';
import { readYamlCatalogue } from './readYamlCatalogue.ts';
import { XliffReader } from './XliffReader.ts';

/** A file named `domain.locale.format`. */
export interface CatalogueFile extends Domain {
  readonly path: string;
  readonly locale: string;
  readonly format: 'yaml' | 'json' | 'xliff';
}

const FORMATS = new Map<string, CatalogueFile['format']>([
  ['yml', 'yaml'],
  ['yaml', 'yaml'],
  ['json', 'json'],
  ['xlf', 'xliff'],
  ['xliff', 'xliff'],
]);

/** What the name of a file says, or undefined when it is not that of a catalogue. */
export function parseFileName(path: string): CatalogueFile | undefined {
  const [, domain, locale = '', extension = ''] =
    /^(.+)\.([a-z]{2,3}(?:[_@-][^.]+)?)\.(\w+)$/i.exec(basename(path)) ?? [];
  const format = FORMATS.get(extension.toLowerCase());
  return domain && format && isLocale(locale)
    ? { path, ...parseDomain(domain), locale: normalizeLocale(locale), format }
    : undefined;
}

/** Like `parseFileName`, but refuses a file that is plainly meant as a catalogue and would never be read. */
export function toCatalogueFile(path: string): CatalogueFile | undefined {
  const file = parseFileName(path);
  if (file === undefined && /\.(ya?ml|json|xlf|xliff|po|mo|php|ini|csv)$/i.test(path)) {
    const message =
      'A catalogue is named domain.locale.format, as in messages.fr.yml, and is yml, yaml, json, xlf or xliff. Rename, convert or move this file.';
    throw new TranslationError('invalid_catalogue', message, { location: { file: path } });
  }
  return file;
}

/** What is wrong with a file's messages: an id with two texts, or an ICU message that does not parse. */
export function findEntryErrors(
  entries: readonly CatalogueEntry[],
  file: CatalogueFile | undefined,
): TranslationError[] {
  const seen = new Map<string, CatalogueEntry>();
  const errors: TranslationError[] = [];
  for (const entry of entries.filter(({ text }) => text !== undefined)) {
    const { id, text = '', location } = entry;
    const earlier = seen.get(id) ?? entry;
    seen.set(id, earlier);
    if (earlier.text !== text) {
      const message = `The message "${id}" has another text on line ${earlier.location?.line}. Remove or rename one of the two.`;
      errors.push(new TranslationError('invalid_catalogue', message, { location }));
    }
    try {
      if (file?.isIcu) {
        compileIcu(text, file.locale);
      }
    } catch (error) {
      errors.push(new TranslationError('invalid_message', `In "${id}": ${messageOf(error)}`, { location }));
    }
  }
  return errors;
}

/** The checked messages of a file. */
export function readCatalogueFile(file: CatalogueFile, source = readText(file.path)): CatalogueEntry[] {
  if (source.trim() === '') {
    return [];
  }
  const entries =
    file.format === 'xliff'
      ? new XliffReader(source, file.path).entries(file.locale)
      : readYamlCatalogue(source, file.path);
  const [error] = findEntryErrors(entries, file);
  if (error !== undefined) {
    throw error;
  }
  return entries;
}
