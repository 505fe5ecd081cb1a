import { spawnSync } from 'node:child_process';
import { existsSync, globSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';

/** The files in `api/` that the code no longer gives. */
export function findLeftovers(project: string, expected: Readonly<Record<string, string>>): string[] {
  return globSync('api/**/*.txt', { cwd: project })
    .map((path) => path.replaceAll(sep, '/'))
    .filter((path) => !(path in expected));
}

/** For each file that is not as the code says, how they differ: `-` is in the file, and `+` in the code. */
export function findDifferences(project: string, expected: Readonly<Record<string, string>>): string[] {
  return Object.entries(expected).flatMap(([path, text]) => {
    const file = join(project, path);
    if (!existsSync(file)) {
      return `${path} is missing.`;
    }
    if (readFileSync(file, 'utf8').replaceAll('\r\n', '\n') === text) {
      return [];
    }
    // Git heads each change with the declaration that it is in.
    const { stdout } = spawnSync('git', ['diff', '--no-index', '--no-color', '--unified=1', '--', file, '-'], {
      input: text,
      encoding: 'utf8',
    });
    return `${path} differs from the code:\n${(stdout ?? '').replace(/^.*?^(?=@@)/ms, '')}`;
  });
}
