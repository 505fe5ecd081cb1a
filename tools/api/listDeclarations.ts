import { globSync } from 'node:fs';
import { posix, sep } from 'node:path';
import { type Declaration, DeclarationFiles } from './DeclarationFiles.ts';
import type { EntryPoint } from './entryPoints.ts';
import { isInternal, printDeclaration } from './printDeclaration.ts';

const UNNAMED = '// Not exported. The signatures above, or those of another entry point, have these shapes.';

const unitOf = (path: string): string => path.split('/').slice(0, 2).join('/');

function byName(left: Declaration, right: Declaration): number {
  return left.name.localeCompare(right.name, 'en') || left.file.path.localeCompare(right.file.path, 'en');
}

/** The listing of each entry point, by its specifier, from the `.d.ts` files in a folder. */
export function listDeclarations(directory: string, entryPoints: readonly EntryPoint[]): Map<string, string> {
  const files = new DeclarationFiles(directory, entryPoints);
  const exports = entryPoints.flatMap((entry) =>
    [...entry.names].map(([name, { isType }]) => {
      const declaration = files.find(files.get(entry.file), name);
      if (declaration === undefined) {
        throw new Error(`${entry.file} exports "${name}", whose declaration was not found.`);
      }
      return { entry, name, isType, declaration };
    }),
  );
  const augmentations = globSync('**/*.d.ts', { cwd: directory }).flatMap(
    (path) => files.get(path.replaceAll(sep, '/').replace(/\.d\.ts$/, '.ts')).augmentations,
  );

  /** Where a declaration is printed: with its own component, or else with the entry that first needed it. */
  const homes = new Map<Declaration, EntryPoint>();
  const ownerOf = ({ file }: Declaration): EntryPoint | undefined =>
    entryPoints.find((entry) => entry.file === file.path) ??
    entryPoints.find((entry) => entry.file === posix.join(unitOf(file.path), 'index.ts'));
  for (const { entry, declaration } of exports) {
    homes.set(declaration, ownerOf(declaration) ?? entry);
  }
  for (const augmentation of augmentations) {
    homes.set(augmentation, ownerOf(augmentation) ?? entryPoints[0]!);
  }
  const named = new Set(homes.keys());
  const values = new Set(exports.filter(({ isType }) => !isType).map(({ declaration }) => declaration));

  const texts = new Map<Declaration, string>();
  for (const [declaration, home] of homes) {
    const { text, uses } = printDeclaration(files, declaration, values.has(declaration));
    texts.set(declaration, text);
    for (const use of uses) {
      if (!homes.has(use) && !use.statements.every((statement) => isInternal(use.file, statement))) {
        homes.set(use, ownerOf(use) ?? home);
      }
    }
  }

  return new Map(
    entryPoints.map((entry) => {
      const own = [...homes.keys()].filter((declaration) => homes.get(declaration) === entry).sort(byName);
      const exported = exports
        .filter((item) => item.entry === entry)
        .sort((left, right) => byName(left.declaration, right.declaration))
        .map(({ name, isType, declaration }) => {
          const home = homes.get(declaration)!;
          if (home !== entry) {
            return `export ${isType ? 'type ' : ''}{ ${name} } from '${home.specifier}';`;
          }
          const text = texts.get(declaration)!;
          const note = isType && /^(abstract )?class /.test(text) ? '// Only as a type.\n' : '';
          return note + text.replace(/^(?=\w)/gm, 'export ');
        });
      const added = own.filter((item) => augmentations.includes(item)).map((item) => `declare ${texts.get(item)}`);
      const unnamed = own.filter((item) => !named.has(item)).map((item) => texts.get(item)!);
      const blocks = [...exported, ...added, ...(unnamed.length > 0 ? [UNNAMED, ...unnamed] : [])];
      return [entry.specifier, `${blocks.join('\n\n')}\n`];
    }),
  );
}
