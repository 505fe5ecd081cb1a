import type { MetadataStorage, ValidationArguments, ValidatorConstraintInterface } from 'class-validator';
import type { Class } from '../../reflection/index.ts';
import { isPlainObject } from '../../support/index.ts';
import type { Constraint, InternalContext } from '../Constraint.ts';
import { MESSAGES } from '../messages.ts';
import { ValidatorError } from '../ValidatorError.ts';
import { isList, isObject, itemsOf } from '../values.ts';
import type { Path } from '../Violation.ts';
import { builtInMessage } from './builtInMessage.ts';
import { twinOf } from './twinOf.ts';

type Entry = ReturnType<MetadataStorage['getTargetValidationMetadatas']>[number];
type Checker = ReturnType<MetadataStorage['getTargetValidatorConstraints']>[number];

const NESTED_DEFAULT = 'nested property $property must be either object or array';
const instances = new WeakMap<object, ValidatorConstraintInterface>();

function argumentsOf(entry: Entry, value: unknown, { object, path }: InternalContext): ValidationArguments {
  const property = String(path.findLast((step) => typeof step === 'string') ?? entry.propertyName);
  const owner = object ?? { [property]: value };
  return { targetName: owner.constructor?.name ?? '', property, object: owner, value, constraints: entry.constraints };
}

/** class-validator's `$tokens`, as parameters, so that a message is translated before they are filled in. */
function tokensOf({ targetName, property, value, constraints = [] }: ValidationArguments): Record<string, unknown> {
  return {
    $target: targetName,
    $property: property,
    ...(['string', 'number', 'boolean'].includes(typeof value) && { $value: String(value) }),
    ...Object.fromEntries(
      constraints.map((item: unknown, index) => [
        `$constraint${index + 1}`,
        Array.isArray(item) ? item.join(', ') : isPlainObject(item) ? Object.values(item).join(', ') : String(item),
      ]),
    ),
  };
}

function ownMessage({ message }: Entry, args: ValidationArguments): string | undefined {
  return (typeof message === 'function' ? message(args) : message) || undefined;
}

async function instanceOf(checker: Checker, context: InternalContext): Promise<ValidatorConstraintInterface> {
  const target = checker.target as Class<ValidatorConstraintInterface>;
  const service = target.name === 'CustomConstraint' ? undefined : await context.service(target);
  if (service !== undefined) {
    return service as ValidatorConstraintInterface;
  }
  // The classes that `registerDecorator` makes hold no state, and class-validator's own container would never free them.
  if (target.name === 'CustomConstraint' && !instances.has(target)) {
    instances.set(target, Reflect.construct(target, []) as ValidatorConstraintInterface);
  }
  return instances.get(target) ?? checker.instance;
}

async function check(entry: Entry, checker: Checker, given: unknown, context: InternalContext): Promise<void> {
  const isNative = Array.isArray(given) || given instanceof Set || given instanceof Map;
  // An entity collection counts as an array.
  const value = !isNative && isList(given) && 'toArray' in given ? [...given] : given;
  const args = argumentsOf(entry, value, context);
  if (entry.validateIf && !entry.validateIf(args.object, value)) {
    return;
  }
  const instance = await instanceOf(checker, context);
  const items: Array<[Path, unknown]> =
    entry.each && isList(value) ? itemsOf(value)!.map(([key, item]) => [[key], item]) : [[[], value]];
  for (const [path, item] of items) {
    if (!(await instance.validate(item, args))) {
      const builtIn = builtInMessage(checker.name, entry.constraints ?? [], item);
      const own = ownMessage(entry, args);
      context.addViolation(own ?? builtIn?.message ?? (instance.defaultMessage?.(args) || MESSAGES.invalid), {
        code: checker.name || entry.type,
        parameters: { ...builtIn?.parameters, ...tokensOf(args) },
        plural: own === undefined ? builtIn?.plural : undefined,
        path,
        invalidValue: item,
      });
    }
  }
}

async function checkNested(entry: Entry, value: unknown, context: InternalContext, path: Path): Promise<void> {
  if (isList(value)) {
    for (const [key, item] of itemsOf(value)!) {
      await checkNested(entry, item, context, [...path, key]);
    }
  } else if (isPlainObject(value)) {
    // It has no class, so nothing in it would be checked.
    context.addViolation(MESSAGES.invalid, { code: 'unknownValue', path, invalidValue: value });
  } else if (isObject(value)) {
    await context.cascade(value, { path });
  } else if (value !== undefined) {
    const args = argumentsOf(entry, value, context);
    const own = ownMessage(entry, args);
    context.addViolation(own === undefined || own.endsWith(NESTED_DEFAULT) ? MESSAGES.type : own, {
      code: entry.type,
      parameters: { type: 'object', ...tokensOf(args) },
      path,
      invalidValue: value,
    });
  }
}

/** One of class-validator's decorators as constraints. Its own validator does the checking. */
export function adaptDecorator(entry: Entry, storage: MetadataStorage): Constraint[] {
  const common = {
    groups: entry.always ? ('always' as const) : entry.groups?.length ? entry.groups : undefined,
    runsUnasked: true,
    payload: entry.context as unknown,
    nested: [],
    options: {},
    check: () => undefined,
  };
  switch (entry.type) {
    case 'conditionalValidation':
      return entry.name === 'isOptional'
        ? [{ ...common, name: 'IsOptional', condition: (_object, value) => value !== null && value !== undefined }]
        : [{ ...common, name: 'ValidateIf', condition: entry.constraints[0] as () => unknown }];
    case 'nestedValidation':
      return [{ ...common, name: 'Valid', check: (value, context) => checkNested(entry, value, context, []) }];
    case 'promiseValidation':
    case 'whitelistValidation':
      return [];
  }
  const checkers = storage.getTargetValidatorConstraints(entry.constraintCls);
  if (checkers.length === 0) {
    const message = `${entry.constraintCls.name}, which validates "${entry.propertyName}", needs the decorator @ValidatorConstraint().`;
    throw new ValidatorError('invalid_constraint', message);
  }
  return checkers.map((checker) => ({
    ...common,
    ...twinOf(checker.name || entry.type, entry.constraints ?? [], entry.each || entry.validateIf !== undefined),
    check: (value, context) => check(entry, checker, value, context),
  }));
}
