import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { findFiles, readText } from '../../config/index.ts';
import { writeFileAtomically } from '../../support/index.ts';
import { type CatalogueEntry, ICU_SUFFIX } from '../catalogue/Catalogue.ts';
import { type CatalogueFile, parseFileName, readCatalogueFile, toCatalogueFile } from '../catalogue/CatalogueFile.ts';
import { normalizeLocale } from '../locale/locales.ts';
import { TranslationError } from '../TranslationError.ts';
import { appendEntries, emptyXliff } from './appendEntries.ts';

export interface ListedMessage extends CatalogueEntry {
  readonly domain: string;
  readonly locale: string;
}

export interface Addition {
  readonly locale: string;
  readonly domain: string;
  readonly entries: readonly CatalogueEntry[];
  /** The format of the file, if a new one is needed. */
  readonly format: 'yml' | 'json' | 'xlf' | 'xlf20';
  /** The source language that a new XLIFF file states. */
  readonly sourceLocale: string;
}

function holdsExactly(text: string, file: CatalogueFile, expected: readonly CatalogueEntry[]): boolean {
  const summarize = (entries: readonly CatalogueEntry[]): string =>
    entries
      .map(({ id, text }) => JSON.stringify([id, text]))
      .sort()
      .join();
  return summarize(readCatalogueFile(file, text)) === summarize(expected);
}

/** One folder of catalogues, for tools that list and extend them. */
export class CatalogueFolder {
  constructor(readonly directory: string) {}

  /** What the files list, in every locale, with or without a translation. */
  messages(): ListedMessage[] {
    return this.files().flatMap((file) =>
      readCatalogueFile(file).map((entry) => ({ ...entry, domain: file.domain, locale: file.locale })),
    );
  }

  /** Works out a file with entries added, and checks that it loses nothing. Only `write` changes the folder. */
  prepare(addition: Addition): { path: string; write(): void } {
    const file = this.fileFor(addition);
    const { path } = file;
    const exists = existsSync(path);
    let source = exists ? readText(path) : '';
    if (file.format === 'xliff' && source.trim() === '') {
      source = emptyXliff(addition.format === 'xlf20' ? '2.0' : '1.2', addition.sourceLocale, file);
    }
    const expected = [...readCatalogueFile(file, source), ...addition.entries];
    const text = appendEntries(source, file, addition.entries);
    let cause: unknown;
    try {
      if (holdsExactly(text, file, expected)) {
        const content = exists && readFileSync(path).includes('\r') ? text.replaceAll('\n', '\r\n') : text;
        return { path, write: () => writeFileAtomically(exists ? realpathSync(path) : path, content) };
      }
    } catch (error) {
      cause = error;
    }
    const ids = addition.entries.map(({ id }) => `"${id}"`).join(', ');
    const message = `Adding ${ids} would break this catalogue, so it is left as it is. Check that no id is also a group of messages or invalid ICU, or add them yourself.`;
    throw new TranslationError('invalid_catalogue', message, { location: { file: path }, cause });
  }

  private files(): CatalogueFile[] {
    return findFiles('**/*', this.directory).flatMap((path) => toCatalogueFile(path) ?? []);
  }

  /** The locale's file for the domain, or a new one, which is ICU when the domain is in another locale. */
  private fileFor({ locale, domain, format }: Addition): CatalogueFile {
    const files = this.files()
      .filter((file) => file.domain === domain)
      .sort((left, right) => Number(right.isIcu) - Number(left.isIcu));
    const name = `${domain}${files[0]?.isIcu ? ICU_SUFFIX : ''}.${normalizeLocale(locale)}.${format.replace('xlf20', 'xlf')}`;
    const file =
      files.find((candidate) => candidate.locale === normalizeLocale(locale)) ??
      (/^\w[\w.-]*$/.test(domain) ? parseFileName(join(this.directory, name)) : undefined);
    if (file === undefined) {
      throw new TranslationError(
        'invalid_catalogue',
        `"${name}" cannot name a catalogue. Check the locale, and give the domain a name of letters, digits, "_", "-" and ".".`,
      );
    }
    return file;
  }
}
