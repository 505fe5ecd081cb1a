import { createRequire } from 'node:module';
import type * as Yaml from 'yaml';
import { locationOf, parseYaml } from '../../config/index.ts';
import { isPlainObject } from '../../support/index.ts';
import { TranslationError } from '../TranslationError.ts';
import type { CatalogueEntry } from './Catalogue.ts';
import { flattenMessages } from './flattenMessages.ts';

/** The document with every value as the text that was written. */
function parseAsText(source: string): unknown {
  const yaml = createRequire(import.meta.url)('yaml') as typeof Yaml;
  return yaml.parse(source, { schema: 'failsafe', merge: true, maxAliasCount: -1, logLevel: 'error' });
}

/** Reads YAML, and so JSON. A message such as `1.50` or `+33` stays as it is written. */
export function readYamlCatalogue(source: string, file: string): CatalogueEntry[] {
  const tree = parseYaml(source, file) ?? {};
  if (!isPlainObject(tree)) {
    throw new TranslationError('invalid_catalogue', 'A catalogue is a map of messages: "greeting: Hello".', {
      location: locationOf(tree) ?? { file },
    });
  }
  let written: unknown;
  return flattenMessages(tree, (path) => {
    written ??= parseAsText(source);
    const text = path.reduce((value, key) => (value as Record<string, unknown> | undefined)?.[key], written);
    return typeof text === 'string' ? text : undefined;
  });
}
