export { Expose, Groups, Ignore, MaxDepth, Serialize, SerializedName } from './attributes.ts';
export { InvalidDataError } from './InvalidDataError.ts';
export type { DeserializeOptions, NormalizerContext, NormalizerInterface, SerializeOptions } from './options.ts';
export type { DataProblem } from './reading/Reading.ts';
export { restrictToOptIn } from './restrictToOptIn.ts';
export { Serializer, type SerializerOptions } from './Serializer.ts';
export { SerializerError, type SerializerErrorCode } from './SerializerError.ts';
