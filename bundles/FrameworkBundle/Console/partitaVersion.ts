import { createRequire } from 'node:module';

export function partitaVersion(): string {
  return (createRequire(import.meta.url)('partita/package.json') as { version: string }).version;
}
