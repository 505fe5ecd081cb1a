/** @internal */
export { entityCollections } from './entityCollections.ts';
export { importModule } from './importModule.ts';
export { andThen, isThenable, type MaybePromise } from './MaybePromise.ts';
export { isPlainObject, setOwn } from './objects.ts';
export { messageOf, PartitaError, type PartitaErrorOptions } from './PartitaError.ts';
export { displayPath, formatLocation, lineFinder, type SourceLocation } from './SourceLocation.ts';
export { didYouMean, nearestNames } from './suggestions.ts';
export { writeFileAtomically } from './writeFileAtomically.ts';
