import { createRequire } from 'node:module';
import type * as ClassValidator from 'class-validator';

let library: typeof ClassValidator | undefined;

/** class-validator, loaded by the first check that needs it. */
export function classValidator(): typeof ClassValidator {
  return (library ??= createRequire(import.meta.url)('class-validator') as typeof ClassValidator);
}
