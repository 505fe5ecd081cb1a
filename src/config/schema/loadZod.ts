import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import type { z } from 'zod';

let loaded: typeof z | undefined;

/** The zod that schemas were made with, without importing it into a warm boot, which validates nothing. */
export function loadZod(): typeof z {
  return (loaded ??= createRequire(import.meta.url)(fileURLToPath(import.meta.resolve('zod'))) as typeof z);
}
