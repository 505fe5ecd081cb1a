export type { MaybePromise } from './MaybePromise.ts';
export { PartitaError } from './PartitaError.ts';
export type { SourceLocation } from './SourceLocation.ts';
export { didYouMean } from './suggestions.ts';

/** @internal */
export { dayOfYear, isoWeekOf } from './calendar.ts';
/** @internal */
export { decodeLeniently } from './decodeLeniently.ts';
/** @internal */
export { entityCollections } from './entityCollections.ts';
/** @internal */
export { importModule } from './importModule.ts';
/** @internal */
export { andThen, isThenable } from './MaybePromise.ts';
/** @internal */
export { getOwn, isMethod, isPlainObject, setOwn } from './objects.ts';
/** @internal */
export { messageOf } from './PartitaError.ts';
/** @internal */
export { snakeCase } from './snakeCase.ts';
/** @internal */
export { displayPath, formatLocation, lineFinder } from './SourceLocation.ts';
/** @internal */
export { statOf } from './statOf.ts';
/** @internal */
export { nearestNames } from './suggestions.ts';
/** @internal */
export { writeFileAtomically } from './writeFileAtomically.ts';
