export { Expose, Groups, Ignore, MaxDepth, Serialize, SerializedName } from './attributes.ts';
export { InvalidDataError } from './InvalidDataError.ts';
export type { NormalizerContext, NormalizerInterface } from './options.ts';
export { restrictToOptIn } from './restrictToOptIn.ts';
export { Serializer } from './Serializer.ts';
export { SerializerError } from './SerializerError.ts';

/** @internal */
export type { DataProblem } from './reading/Reading.ts';
/** @internal */
export type { SerializerOptions } from './Serializer.ts';
