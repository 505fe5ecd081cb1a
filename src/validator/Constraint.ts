import type { Class } from '../reflection/index.ts';
import type { MaybePromise } from '../support/index.ts';
import type { Path } from './Violation.ts';

/** `Assert.Length({ min: 3 })` or class-validator's `MinLength(3)`: a decorator that also serves as a value. */
export type ConstraintDecorator = (target: never, member: never) => void;

/** One constraint or a list of them. */
export type Constraints = ConstraintDecorator | readonly ConstraintDecorator[];

/** Steps that run in order, until one has violations. A step may be several groups. */
export type GroupSteps = ReadonlyArray<string | readonly string[]>;

/** One group, several at once, or a sequence. */
export type Groups = string | readonly string[] | { readonly sequence: GroupSteps };

export interface ViolationOptions {
  /** By default the constraint's name. */
  code?: string | undefined;
  /** `{ limit: 3 }` fills `{{ limit }}`. `{{ value }}` is always there. */
  parameters?: Readonly<Record<string, unknown>> | undefined;
  /** Chooses between the forms of `one|many`. */
  plural?: number | undefined;
  /** Below the current value: `'endDate'`, `'lines[0].price'` or a list of steps. */
  path?: string | Path | undefined;
  invalidValue?: unknown;
  /** By default `validators`. */
  translationDomain?: string | undefined;
}

/** What a constraint knows of the validation that runs it. */
export interface ValidationContext {
  /** The value that was given to the validator. */
  readonly root: unknown;
  /** The object that the value belongs to. For a constraint on a class, it is the value. */
  readonly object: object | undefined;
  readonly path: Path;
  readonly groups: readonly string[];
  addViolation(message: string, options?: ViolationOptions): void;
  /** Validates a part of the value in the same groups, and tells whether it is valid. */
  validate(value: unknown, constraints: Constraints, path?: string | Path): Promise<boolean>;
}

/** A service that checks values for a constraint whose `validatedBy` names it. */
export interface ConstraintValidatorInterface<Options = never> {
  validate(value: unknown, options: Options, context: ValidationContext): MaybePromise<void>;
}

/** A constraint as tools see it. class-validator's decorators have the name and options of their `Assert` twin. */
export interface ConstraintInfo {
  readonly name: string;
  readonly options: Readonly<Record<string, unknown>>;
  readonly groups: readonly string[];
  /** Whether `@IsOptional` or `@ValidateIf` may turn it off. */
  readonly conditional: boolean;
}

/** What only the built-in constraints may do. */
export interface InternalContext extends ValidationContext {
  /** Validates an object, or the objects in a list or map, by the constraints of their classes. */
  cascade(value: unknown, options?: { path?: Path; traverse?: boolean | undefined }): Promise<void>;
  /** The messages that a validation would give, without reporting them. */
  probe(value: unknown, constraints: Constraints): Promise<string[]>;
  /** The service of that class or id, if there is one. */
  service(target: Class | string): Promise<object | undefined>;
}

/** A constraint with its options checked. */
export interface Constraint {
  readonly name: string;
  readonly options: Readonly<Record<string, unknown>>;
  /** Undefined takes those of the nested constraints, or else of the enclosing one, or else `Default`. */
  readonly groups: readonly string[] | 'always' | undefined;
  /** It also runs when no group is asked for, as class-validator's decorators do. */
  readonly runsUnasked?: boolean;
  /** A subclass's constraints that replace this one wherever they run. */
  readonly replacedBy?: readonly Constraint[];
  readonly payload: unknown;
  readonly nested: readonly Constraint[];
  /** It decides whether the constraints beside it run, and checks nothing itself. */
  readonly condition?: (object: object, value: unknown) => unknown;
  check(value: unknown, context: InternalContext): MaybePromise<void>;
}
