import { existsSync, globSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { readEntryPoints } from '../../tools/api/entryPoints.ts';
import { findDifferences } from '../../tools/api/findDifferences.ts';
import { renderReferences } from '../../tools/api/renderReferences.ts';
import { REPOSITORY } from '../support/project.ts';

const PAGES = globSync(['README.md', 'docs/*.md', '{bundles/*,benchmarks}/README.md'], { cwd: REPOSITORY });
const read = (path) => readFileSync(join(REPOSITORY, path), 'utf8');
const proseOf = (path) => read(path).replace(/^```.*?^```/gms, '');

/** As GitHub makes them. */
function anchorsOf(path) {
  return [...proseOf(path).matchAll(/^#+ (.+)/gm)].map(([, title]) =>
    title
      .trim()
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-'),
  );
}

test('every relative link and anchor resolves', () => {
  const links = PAGES.flatMap((page) =>
    [
      ...proseOf(page)
        .replace(/`[^`\n]*`/g, '')
        .matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]+))?\)/g),
    ].map(([, path, anchor]) => ({ page, target: path ? join(dirname(page), path) : page, anchor })),
  );
  const broken = links.filter(
    ({ target, anchor }) => !existsSync(join(REPOSITORY, target)) || (anchor && !anchorsOf(target).includes(anchor)),
  );
  expect(links.length).toBeGreaterThan(100);
  expect(broken).toEqual([]);
});

test('examples, the demo, new projects and the feature bundles import only public names', () => {
  const entries = new Map(readEntryPoints().map(({ specifier, names }) => [specifier, names]));
  const code = globSync(['{app,web,bundles/{User,Blog,Menu}Bundle}/**/*.ts', 'bin/skeleton/**/*.ts.tpl'], {
    cwd: REPOSITORY,
  });
  const imports = [...PAGES, ...code].flatMap((file) =>
    [
      ...read(file).matchAll(/(?:import( type)?|const) \{([^{}]+)\} (?:from |= await import\()'(partita[^']*)'/g),
    ].flatMap(([, allTypes, list, specifier]) =>
      [...list.matchAll(/(type )?(\w+)(?: as \w+)?/g)].map(([, type, name]) => ({
        file,
        specifier,
        name,
        isType: Boolean(allTypes ?? type),
      })),
    ),
  );
  const refused = imports.filter(({ specifier, name, isType }) => {
    const exported = entries.get(specifier)?.get(name);
    return exported === undefined || (exported.isType && !isType);
  });
  expect(imports.length).toBeGreaterThan(100);
  expect(refused).toEqual([]);
});

test('"Coming from Symfony" leads to the differences of every page', () => {
  const sections = PAGES.filter((page) => dirname(page) === 'docs').flatMap((page) =>
    anchorsOf(page)
      .filter((anchor) => /^differences-from-(symfony|doctrine|twig)/.test(anchor))
      .map((anchor) => `(${page.slice('docs/'.length)}#${anchor})`),
  );
  const overview = read('docs/coming-from-symfony.md');
  expect(sections).toContain('(routing.md#differences-from-symfony)');
  expect(sections.filter((link) => !overview.includes(link))).toEqual([]);
});

test('the references of config and commands are what "npm run api" writes', async () => {
  expect(findDifferences(REPOSITORY, await renderReferences()).join('\n')).toBe('');
});
