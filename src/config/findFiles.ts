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

/** The path if it exists, or its twin with the other of `.yml` and `.yaml`. */
export function findFile(path: string): string | undefined {
  const twin = path.replace(/\.ya?ml$/, (extension) => (extension === '.yml' ? '.yaml' : '.yml'));
  return [path, twin].find((candidate) => statOf(candidate) !== undefined);
}

/**
 * The files that a path or glob names, as sorted absolute paths. A folder stands for all files below it.
 * Only `pattern` may have wildcards, so `directory` can have any name.
 */
export function findFiles(pattern: string, directory: string): string[] {
  const literal = resolve(directory, pattern);
  const matches =
    statOf(literal) === undefined
      ? globSync(pattern, { cwd: directory }).map((match) => resolve(directory, match))
      : [literal];
  const files = matches.flatMap((match) =>
    statOf(match)?.isDirectory()
      ? globSync('**/*', { cwd: match, exclude: ['**/node_modules'] }).map((file) => join(match, file))
      : [match],
  );
  return [...new Set(files)].filter((file) => statOf(file)?.isFile()).sort();
}
