import { globSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { statOf } from '../support/index.ts';

/** Whether a path has wildcards. */
export function isGlob(path: string): boolean {
  return /[*?{[]/.test(path);
}

/** Config that names a `.ts` file must still work once its bundle is packaged as JavaScript. */
function compiled(path: string): string {
  return path.replace(/(?<!\.d)\.ts(?=$|[,}])/g, '.js');
}

/** What can stand for a path: the other of `.yml` and `.yaml`, or the `.js` that a `.ts` was compiled to. */
export function twinsOf(path: string): string[] {
  const other = path.replace(/\.ya?ml$/, (extension) => (extension === '.yml' ? '.yaml' : '.yml'));
  return [other, compiled(path)].filter((twin) => twin !== path);
}

/** The path if it exists, or else its twin: `.yaml` for `.yml` and the reverse, or `.js` for `.ts`. */
export function findFile(path: string): string | undefined {
  return [path, ...twinsOf(path)].find((candidate) => statOf(candidate) !== undefined);
}

function matchesOf(pattern: string, directory: string): string[] {
  const literal = resolve(directory, pattern);
  return statOf(literal) === undefined
    ? globSync(pattern, { cwd: directory }).map((match) => resolve(directory, match))
    : [literal];
}

/**
 * The files that a path or glob names, as sorted absolute paths. A folder stands for all files below it.
 * Only `pattern` may have wildcards, so `directory` can have any name.
 */
export function findFiles(pattern: string, directory: string): string[] {
  const packaged = compiled(pattern) === pattern ? [] : matchesOf(compiled(pattern), directory);
  const matches = [
    ...matchesOf(pattern, directory),
    ...packaged.filter((file) => statOf(file.replace(/\.js$/, '.d.ts'))),
  ];
  const files = matches.flatMap((match) =>
    statOf(match)?.isDirectory()
      ? globSync('**/*', { cwd: match, exclude: ['**/node_modules'] }).map((file) => join(match, file))
      : [match],
  );
  return [...new Set(files)].filter((file) => statOf(file)?.isFile()).sort();
}
