import { type AttributeDecorator, type Class, defineAttribute } from '../../reflection/index.ts';
import { isPlainObject, type MaybePromise, messageOf } from '../../support/index.ts';
import type {
  Constraint,
  Constraints,
  ConstraintValidatorInterface,
  InternalContext,
  ValidationContext,
} from '../Constraint.ts';
import { ValidatorError } from '../ValidatorError.ts';
import { findOptionProblem, type OptionKinds, type OptionValues } from './options.ts';
import { rememberDecorator, rememberFactory, toConstraints } from './toConstraints.ts';

type Messages = Readonly<Record<string, string>>;
type Checked<Kinds extends OptionKinds, Texts> = OptionValues<Kinds> & {
  readonly [Name in keyof Texts]: string;
} & { readonly payload?: unknown };
type Given<Kinds extends OptionKinds, Texts> = Partial<Checked<Kinds, Texts>> & {
  readonly groups?: string | readonly string[];
};

export interface ConstraintDefinition<Kinds extends OptionKinds, Texts, Main, Context = ValidationContext> {
  readonly name: string;
  /** The type of each option. `groups` and `payload` are always there. */
  readonly options?: Kinds;
  /** The option that may be given alone. */
  readonly defaultOption?: Main;
  readonly required?: ReadonlyArray<keyof NoInfer<Kinds> & string>;
  /** Options that hold messages, with their defaults. */
  readonly messages?: Texts;
  /** Says what is wrong with the options taken together. It runs when the constraint is made. */
  readonly verify?: (options: NoInfer<Checked<Kinds, Texts>>) => string | false | undefined | void;
  /** A service, by its class or id, in place of `validate`. */
  readonly validatedBy?: string | Class;
  validate?(value: unknown, options: NoInfer<Checked<Kinds, Texts>>, context: Context): MaybePromise<void>;
}

/** Makes a constraint, which is a decorator and also a value. */
export interface ConstraintFactory<Options, Main = never> {
  (options?: Options): AttributeDecorator;
  (value: Main, options?: Options): AttributeDecorator;
}

type FactoryOf<Kinds extends OptionKinds, Texts, Main extends keyof Kinds> = ConstraintFactory<
  Given<Kinds, Texts>,
  [Main] extends [never] ? never : OptionValues<Kinds>[Main]
>;

/** The options that a constraint's `validate` gets: `OptionsOf<typeof MyConstraint>`. */
export type OptionsOf<Factory> =
  Factory extends ConstraintFactory<infer Options, never>
    ? Options & {
        readonly [Name in keyof Options as Name extends 'message' | `${string}Message` ? Name : never]-?: string;
      }
    : never;

type AnyDefinition = ConstraintDefinition<OptionKinds, Messages, string, InternalContext>;
type Options = Record<string, unknown>;

/** Records a constraint on a class or member. */
export const ConstraintUse = defineAttribute((constraint: Constraint) => constraint);

const signatures = new WeakMap<object, Signature>();

/** What a factory takes. */
export interface Signature {
  readonly name: string;
  readonly kinds: OptionKinds;
  readonly defaultOption: string | undefined;
}

export function signatureOf(factory: object): Signature | undefined {
  return signatures.get(factory);
}

/** Tells the options from the value of the default option. */
export function toOptions({ name, kinds, defaultOption }: Signature, given: unknown): Options {
  const isFieldMap =
    kinds[defaultOption ?? ''] === 'fields' && isPlainObject(given) && !isPlainObject(given[defaultOption!]);
  if (given === undefined || (isPlainObject(given) && !isFieldMap)) {
    return { ...given };
  }
  if (defaultOption === undefined) {
    const message = `${name} takes a map of options. It has: ${Object.keys(kinds).join(', ')}.`;
    throw new ValidatorError('invalid_constraint', message);
  }
  return { [defaultOption]: given };
}

function findProblem(definition: AnyDefinition, kinds: OptionKinds, options: Options): string | undefined {
  const missing = definition.required?.find((name) => options[name] === undefined);
  try {
    return (
      Object.entries(options)
        .map(([name, value]) => findOptionProblem(kinds, name, value))
        .find(Boolean) ??
      (missing && `the option "${missing}" is required.`) ??
      (definition.verify?.(options as never) || undefined)
    );
  } catch (error) {
    return messageOf(error);
  }
}

async function checkByService(
  { name, validatedBy }: AnyDefinition,
  ...[value, options, context]: [unknown, Options, InternalContext]
): Promise<void> {
  const isPlainClass = typeof validatedBy === 'function' && validatedBy.length === 0;
  const service = (await context.service(validatedBy!)) ?? (isPlainClass && Reflect.construct(validatedBy, []));
  if (!service) {
    const id = typeof validatedBy === 'string' ? validatedBy : validatedBy!.name;
    const message = `${name} is validated by "${id}", which is no service that implements ConstraintValidatorInterface. Register it, or the bundle that has it.`;
    throw new ValidatorError('invalid_constraint', message);
  }
  await (service as ConstraintValidatorInterface<Options>).validate(value, options, context);
}

function build(definition: AnyDefinition, kinds: OptionKinds, given: Options): Constraint {
  const { name } = definition;
  const set = Object.entries(given).filter(
    ([key, value]) => value !== undefined && (value !== null || kinds[key] === 'any' || !Object.hasOwn(kinds, key)),
  );
  const options: Options = { ...definition.messages, ...Object.fromEntries(set) };
  const problem = findProblem(definition, kinds, options);
  if (problem !== undefined) {
    throw new ValidatorError('invalid_constraint', `${name}: ${problem}`);
  }
  const nested = set.flatMap(([key, value]) =>
    kinds[key] === 'fields' ? Object.values(value as Options) : kinds[key] === 'constraints' ? [value] : [],
  );
  return {
    name,
    options,
    groups: options.groups === undefined ? undefined : [options.groups as string[]].flat(),
    payload: options.payload,
    nested: nested.flatMap((constraints) => toConstraints((constraints ?? []) as Constraints)),
    check: definition.validate
      ? (value, context) => definition.validate!(value, options as never, context)
      : (value, context) => checkByService(definition, value, options, context),
  };
}

/** `defineConstraint` with the whole context. With `everyGroup`, a constraint without groups is in all. */
export function defineBuiltIn<
  const Kinds extends OptionKinds = Record<never, never>,
  Texts extends Messages = Record<never, never>,
  Main extends keyof Kinds & string = never,
>(
  typed: ConstraintDefinition<Kinds, Texts, Main, InternalContext>,
  { everyGroup = false } = {},
): FactoryOf<Kinds, Texts, Main> {
  const definition = typed as unknown as AnyDefinition;
  const { name, defaultOption } = definition;
  if ((definition.validate === undefined) === (definition.validatedBy === undefined)) {
    throw new ValidatorError('invalid_constraint', `Give the constraint ${name} either "validate" or "validatedBy".`);
  }
  const texts = Object.fromEntries(Object.keys(definition.messages ?? {}).map((key) => [key, 'string' as const]));
  const kinds: OptionKinds = { ...definition.options, ...texts, groups: 'strings', payload: 'any' };
  const signature = { name, kinds, defaultOption };
  const factory = (first?: unknown, more?: object): AttributeDecorator => {
    const built = build(definition, kinds, { ...toOptions(signature, first), ...more });
    const constraint: Constraint = everyGroup ? { ...built, groups: built.groups ?? 'always' } : built;
    const decorator = ConstraintUse(constraint);
    rememberDecorator(decorator, constraint);
    return decorator;
  };
  signatures.set(factory, signature);
  rememberFactory(factory, name);
  return factory;
}

/** Makes a constraint of your own, for use as a decorator, as a value and in `validation.yml`. */
export function defineConstraint<
  const Kinds extends OptionKinds = Record<never, never>,
  Texts extends Messages = Record<never, never>,
  Main extends keyof Kinds & string = never,
>(definition: ConstraintDefinition<Kinds, Texts, Main>): FactoryOf<Kinds, Texts, Main> {
  return defineBuiltIn(definition);
}
