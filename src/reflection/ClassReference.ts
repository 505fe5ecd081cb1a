import { outsideScope } from '../scope/index.ts';
import { displayPath, importModule } from '../support/index.ts';
import { ReflectionError } from './ReflectionError.ts';

/** Any class, abstract ones too. */
export type Class<T = object> = abstract new (...parameters: never[]) => T;

/** What is needed to import a class, as JSON. Compiled caches hold these. */
export interface ClassReference {
  readonly file: string;
  readonly export: string;
}

/** Imports a class without reading its source. */
export async function importClass<T = object>(reference: ClassReference): Promise<Class<T>> {
  const exports = await outsideScope(() => importModule(reference.file));
  // Node cannot see every name that a CommonJS module exports.
  const value = exports[reference.export] ?? (exports.default as typeof exports | undefined)?.[reference.export];
  if (typeof value !== 'function') {
    throw new ReflectionError(
      'class_not_found',
      `${displayPath(reference.file)} exports no class "${reference.export}". If it was renamed or moved, run cache:clear.`,
    );
  }
  return value as Class<T>;
}
