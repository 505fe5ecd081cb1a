import { pathToFileURL } from 'node:url';

type Exports = Record<string, unknown>;

/** True when Vitest runs the application but left this package to Node, as it does with all of node_modules. */
const isBesideVitest = '__vitest_worker__' in globalThis && !('env' in import.meta);

/** Imports a file by its absolute path, and gives the same objects that the application's own `import` gives. */
export async function importModule(file: string): Promise<Exports> {
  if (isBesideVitest) {
    const vitest = 'vitest';
    const { vi } = (await import(vitest)) as { vi: { importActual(path: string): Promise<Exports> } };
    return vi.importActual(file);
  }
  return (await import(/* @vite-ignore */ pathToFileURL(file).href)) as Exports;
}
