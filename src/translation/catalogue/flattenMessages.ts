import { entriesOf, locationOf } from '../../config/index.ts';
import { isPlainObject } from '../../support/index.ts';
import { TranslationError } from '../TranslationError.ts';
import type { CatalogueEntry } from './Catalogue.ts';

type Tree = Readonly<Record<string, unknown>>;

/** Gives the spelling of a number or boolean, by its path in the tree. */
type Spelling = (path: readonly string[]) => string | undefined;

/** Nested messages as a list with dotted ids. Null stands for a message that is not translated yet. */
export function flattenMessages(tree: Tree, spellingOf?: Spelling, parents: readonly string[] = []): CatalogueEntry[] {
  return entriesOf(tree).flatMap(([key, value]): CatalogueEntry[] => {
    const path = [...parents, key];
    if (isPlainObject(value) || Array.isArray(value)) {
      return flattenMessages(value as Tree, spellingOf, path);
    }
    const id = path.join('.');
    const location = locationOf(tree, key);
    if (typeof value === 'string' || value === null || value === undefined) {
      return [{ id, text: value ?? undefined, location }];
    }
    if (typeof value === 'number' || typeof value === 'bigint' || typeof value === 'boolean') {
      return [{ id, text: spellingOf?.(path) ?? String(value), location }];
    }
    throw new TranslationError('invalid_catalogue', `The message "${id}" is not text. Put it in quotes.`, { location });
  });
}
