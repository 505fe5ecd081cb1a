import { readFileSync, statSync } from 'node:fs';
import { dirname, resolve, sep } from 'node:path';
import { decodeText } from '../formats/text.ts';

const COMPONENTS = resolve(import.meta.dirname, '../..') + sep;

/** A match in a comment or a string only adds a file to watch, so no parser is needed. */
const RELATIVE_IMPORT = /\b(?:from|import)\s*(?:\(\s*)?(['"`])(\.\.?(?:\/[^'"`\n]*)?)\1/g;

function isFile(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
}

/** The files that a module imports by relative path. Installed code is left out: it changes with the lock file. */
export function findImportedFiles(file: string): string[] {
  if (!/\.m?[jt]s$/.test(file) || file.startsWith(COMPONENTS) || file.includes(`${sep}node_modules${sep}`)) {
    return [];
  }
  try {
    return [...decodeText(readFileSync(file), file).matchAll(RELATIVE_IMPORT)].flatMap(([, , specifier]) => {
      const path = resolve(dirname(file), specifier!);
      return [path.replace(/js$/, 'ts'), path, `${path}.ts`, `${path}${sep}index.ts`].find(isFile) ?? [];
    });
  } catch {
    // Whoever imports the file reports what is wrong with it.
    return [];
  }
}
