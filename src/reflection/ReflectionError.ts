import { PartitaError } from '../support/index.ts';

/** A class or interface cannot be found, read or imported. */
export class ReflectionError extends PartitaError<'class_not_found' | 'source_syntax'> {}
