import { existsSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';

function nearestPackage(directory: string): string | undefined {
  if (existsSync(join(directory, 'package.json'))) {
    return directory;
  }
  return dirname(directory) === directory ? undefined : nearestPackage(dirname(directory));
}

/** The package of the script that was started or, when a tool such as a test runner was, of the working directory. */
export function findProjectDir(): string {
  const script = process.argv[1];
  const isOwnScript = script !== undefined && !script.split(sep).includes('node_modules');
  return (
    (isOwnScript ? nearestPackage(dirname(resolve(script))) : undefined) ??
    nearestPackage(process.cwd()) ??
    process.cwd()
  );
}
