export { Assert } from './Assert.ts';
export { type MapPayloadOptions, MapQueryString, MapRequestPayload } from './attributes.ts';
export type {
  ConstraintInfo,
  Constraints,
  ConstraintValidatorInterface,
  Groups,
  ValidationContext,
} from './Constraint.ts';
export { type ConstraintFactory, defineConstraint, type OptionsOf } from './definition/defineConstraint.ts';
export { ValidationFailedError } from './ValidationFailedError.ts';
export { type ValidateOptions, Validator, type ValidatorOptions } from './Validator.ts';
export { ValidatorError, type ValidatorErrorCode } from './ValidatorError.ts';
export { Violation } from './Violation.ts';
export { compileMappingFile } from './mapping/compileMappingFile.ts';
export { loadMappings } from './mapping/loadMappings.ts';
