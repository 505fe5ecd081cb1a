import { globSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';

/** Whether a path has wildcards. */
export function isGlob(path: string): boolean {
  return /[*?{[]/.test(path);
}

function statOf(path: string): ReturnType<typeof statSync> {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Config that names a `.ts` file must still work once its bundle is packaged as JavaScript. */
function compiled(path: string): string {
  return path.replace(/(?<!\.d)\.ts(?=$|[,}])/g, '.js');
}

/** The path if it exists, or its twin: the other of `.yml` and `.yaml`, or the `.js` that a `.ts` was compiled to. */
export function findFile(path: string): string | undefined {
  const twin = path.replace(/\.ya?ml$/, (extension) => (extension === '.yml' ? '.yaml' : '.yml'));
  return [path, twin, compiled(path)].find((candidate) => statOf(candidate) !== undefined);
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
