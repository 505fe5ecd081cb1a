export { Assert } from './Assert.ts';
export { MapQueryString, MapRequestPayload } from './attributes.ts';
export type { ConstraintValidatorInterface, ValidationContext } from './Constraint.ts';
export { type ConstraintFactory, defineConstraint, type OptionsOf } from './definition/defineConstraint.ts';
export { ValidationFailedError } from './ValidationFailedError.ts';
export { Validator } from './Validator.ts';
export { ValidatorError } from './ValidatorError.ts';
export { Violation } from './Violation.ts';

/** @internal */
export type { MapPayloadOptions } from './attributes.ts';
/** @internal */
export type { ConstraintInfo, Constraints, Groups } from './Constraint.ts';
/** @internal */
export { compileMappingFile } from './mapping/compileMappingFile.ts';
/** @internal */
export { loadMappings } from './mapping/loadMappings.ts';
