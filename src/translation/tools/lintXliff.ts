import type { XmlElement } from '../../config/index.ts';
import { PartitaError } from '../../support/index.ts';
import { findEntryErrors, parseFileName } from '../catalogue/CatalogueFile.ts';
import { nameOf, XliffReader } from '../catalogue/XliffReader.ts';
import { isLocale, normalizeLocale } from '../locale/locales.ts';
import { TranslationError } from '../TranslationError.ts';

function problem({ location }: XmlElement, message: string): TranslationError {
  return new TranslationError('invalid_catalogue', message, { location });
}

function* checkLanguages(
  reader: XliffReader,
  file: XmlElement,
  locale: string | undefined,
): Iterable<TranslationError> {
  const { element, source, target } = reader.languagesOf(file);
  if (!isLocale(source)) {
    yield problem(
      element,
      `<${element.name}> needs ${reader.isVersion2 ? 'srcLang' : 'source-language'}, such as "en".`,
    );
  }
  if (target !== undefined && locale !== undefined && !(isLocale(target) && normalizeLocale(target) === locale)) {
    yield problem(
      element,
      `The target language is "${target}", but the file's name says "${locale}". Correct one of them.`,
    );
  }
}

function* checkUnits(reader: XliffReader, file: XmlElement): Iterable<TranslationError> {
  if (!reader.isVersion2 && !file.children.some((child) => nameOf(child) === 'body')) {
    yield problem(file, '<file> needs a <body> around its units.');
  }
  const lines = new Map<string, number | undefined>();
  for (const unit of reader.unitsOf(file)) {
    const { id = '' } = unit.attributes;
    if (id === '') {
      yield problem(unit, `<${unit.name}> needs an id.`);
    } else if (lines.has(id)) {
      yield problem(unit, `The id "${id}" is already used on line ${lines.get(id)}. Give each unit its own.`);
    }
    lines.set(id, unit.location.line);
  }
}

/** What is wrong with the text of an XLIFF file, each with its line. `path` also tells its locale and whether it is ICU. */
export function lintXliff(source: string, path: string): PartitaError[] {
  const named = parseFileName(path);
  const errors: PartitaError[] = [];
  try {
    const reader = new XliffReader(source, path);
    if (reader.files.length === 0) {
      errors.push(problem(reader.root, '<xliff> needs a <file>.'));
    }
    for (const file of reader.files) {
      errors.push(...checkLanguages(reader, file, named?.locale), ...checkUnits(reader, file));
    }
    errors.push(...findEntryErrors(reader.entries(named?.locale), named));
  } catch (error) {
    if (!(error instanceof PartitaError)) {
      throw error;
    }
    errors.push(error);
  }
  return errors;
}
