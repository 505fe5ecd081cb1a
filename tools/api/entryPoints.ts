import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseSync } from 'oxc-parser';

export const PROJECT = join(import.meta.dirname, '../..');

export interface EntryPoint {
  /** As it is imported: `partita/orm`. */
  readonly specifier: string;
  /** Its source, relative to the project. */
  readonly file: string;
  /** What it exports without `@internal`, and whether that is only a type. */
  readonly names: ReadonlyMap<string, { readonly isType: boolean }>;
}

function publicNamesOf(file: string): EntryPoint['names'] {
  const source = readFileSync(join(PROJECT, file), 'utf8');
  const { program, module } = parseSync(file, source);
  const internal = program.body.filter(({ start }, index) =>
    source.slice(program.body[index - 1]?.end ?? 0, start).includes('@internal'),
  );
  return new Map(
    module.staticExports
      .flatMap(({ entries }) => entries)
      .filter((entry) => !internal.some(({ start, end }) => entry.start >= start && entry.start < end))
      .map(({ exportName, isType }) => [exportName.name ?? 'default', { isType }]),
  );
}

/** The package's entry points that are written in TypeScript. */
export function readEntryPoints(): EntryPoint[] {
  const { exports } = JSON.parse(readFileSync(join(PROJECT, 'package.json'), 'utf8')) as {
    exports: Record<string, string | { 'partita-source': string }>;
  };
  return Object.entries(exports).flatMap(([path, target]) => {
    if (typeof target === 'string') {
      return [];
    }
    const file = target['partita-source'].slice('./'.length);
    return { specifier: `partita${path.slice(1)}`, file, names: publicNamesOf(file) };
  });
}
