import { basename, dirname, relative, sep } from 'node:path';
import { readText } from 'partita/config';
import { isPlainObject, messageOf } from 'partita/support';
import { AssetError } from './AssetError.ts';

export interface ManifestEntry {
  readonly file: string;
  readonly styles: readonly string[];
  /** The keys of the entries that it imports. */
  readonly imports: readonly string[];
}

export type Manifest = ReadonlyMap<string, ManifestEntry>;

function textsIn(value: unknown): string[] {
  return Array.isArray(value) ? value.filter((item) => typeof item === 'string') : [];
}

/** Reads a flat manifest (`{"app.css": "build/app.1f3a.css"}`) or Vite's, whose paths start at its build folder. */
export function readManifest(file: string, publicDir: string | null): Manifest {
  const invalid = (problem: string): AssetError => new AssetError('invalid_manifest', problem, { location: { file } });
  const text = readText(file);
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    throw invalid(`The manifest is not JSON (${messageOf(error)}). Build the assets again.`);
  }
  if (!isPlainObject(data)) {
    throw invalid('The manifest must be a JSON object, from source paths to built files.');
  }
  const buildDir = basename(dirname(file)) === '.vite' ? dirname(dirname(file)) : dirname(file);
  const folder = relative(publicDir ?? buildDir, buildDir).replaceAll(sep, '/');
  const built = (path: string): string => (folder === '' || folder.startsWith('..') ? path : `${folder}/${path}`);
  return new Map(
    Object.entries(data).map(([source, entry]): [string, ManifestEntry] => {
      if (typeof entry === 'string') {
        return [source, { file: entry, styles: [], imports: [] }];
      }
      if (!isPlainObject(entry) || typeof entry.file !== 'string') {
        throw invalid(`The entry "${source}" must be a path, or an object with a "file".`);
      }
      return [
        source,
        { file: built(entry.file), styles: textsIn(entry.css).map(built), imports: textsIn(entry.imports) },
      ];
    }),
  );
}
