import { didYouMean, messageOf } from '../../support/index.ts';
import type { CommandDefinition, OptionDefinition, Parameters } from './CommandDefinition.ts';
import { convertValue } from './convertValue.ts';
import { flagsOf, GLOBAL_OPTIONS } from './flags.ts';

const COMMAND_KEYS = ['name', 'description', 'aliases', 'hidden', 'help', 'arguments', 'options'];
const ARGUMENT_KEYS = ['description', 'type', 'choices', 'list', 'required', 'default', 'min', 'max'];
const OPTION_KEYS = [...ARGUMENT_KEYS, 'short', 'negatable', 'implied'];
const TYPES = ['string', 'integer', 'number', 'boolean'];

function* unknownKeys(subject: string, value: object, known: readonly string[]): Generator<string> {
  for (const key of Object.keys(value).filter((key) => !known.includes(key))) {
    yield `${subject} has the unknown key "${key}".${didYouMean(key, known) || ` Use ${known.join(', ')}.`}`;
  }
}

function* defaultProblems(subject: string, parameter: OptionDefinition): Generator<string> {
  if (parameter.required) {
    yield `${subject} is required and has a default. Remove one of the two.`;
  }
  if (Array.isArray(parameter.default) !== (parameter.list ?? false)) {
    yield `${subject} must have an array as its default if it is a list, and only then.`;
  }
  for (const value of [parameter.default].flat()) {
    yield* valueProblems(subject, parameter, 'default', value);
  }
}

function* valueProblems(subject: string, parameter: OptionDefinition, role: string, value: unknown): Generator<string> {
  try {
    if (
      convertValue(String(value), parameter, `${subject} has ${role === 'default' ? 'a' : 'an'} ${role} that`) !== value
    ) {
      yield `${subject} has a ${typeof value} as its ${role}, but its type is ${parameter.type ?? 'string'}. Set "type".`;
    }
  } catch (error) {
    yield messageOf(error);
  }
}

function* parameterProblems(kind: 'argument' | 'option', key: string, parameter: OptionDefinition): Generator<string> {
  const subject = `the ${kind} "${key}"`;
  const { type = 'string' } = parameter;
  yield* unknownKeys(subject, parameter, kind === 'option' ? OPTION_KEYS : ARGUMENT_KEYS);
  const rules: Array<[broken: boolean, problem: string]> = [
    [!/^[a-z][\w-]*$/i.test(key), 'needs a key of letters and digits, such as dryRun.'],
    [!TYPES.includes(type), `has the type "${type}". Use ${TYPES.join(', ')}.`],
    [parameter.choices !== undefined && type !== 'string', 'has choices, which are strings. Remove "type".'],
    [parameter.implied !== undefined && type === 'boolean', 'is a flag, which takes no value. Remove "implied".'],
    [parameter.negatable === true && type !== 'boolean', 'is negatable, so its type must be boolean.'],
    [
      (parameter.min ?? parameter.max) !== undefined && type !== 'integer' && type !== 'number',
      'has "min" or "max", so its type must be integer or number.',
    ],
    [parameter.short !== undefined && !/^[a-z]$/i.test(parameter.short), 'needs one letter as "short", with no dash.'],
  ];
  yield* rules.filter(([broken]) => broken).map(([, problem]) => `${subject} ${problem}`);
  if (parameter.default !== undefined) {
    yield* defaultProblems(subject, parameter);
  }
  if (parameter.implied !== undefined && type !== 'boolean') {
    yield* valueProblems(subject, parameter, 'implied value', parameter.implied);
  }
}

function* argumentProblems({ arguments: parameters = {}, options = {} }: CommandDefinition): Generator<string> {
  let previous: OptionDefinition | undefined;
  for (const [key, argument] of Object.entries(parameters)) {
    yield* parameterProblems('argument', key, argument);
    if (previous?.list || (previous !== undefined && !previous.required && argument.required)) {
      yield `the argument "${key}" follows ${previous.list ? 'a list' : 'an optional one'}. Put required ones first and a list last.`;
    }
    if (Object.hasOwn(options, key)) {
      yield `"${key}" is both an argument and an option. Rename one.`;
    }
    previous = argument;
  }
}

function* optionProblems(options: Parameters, globals: Parameters): Generator<string> {
  const owners = new Map<string, string>();
  for (const [key, option] of Object.entries(globals)) {
    flagsOf(key, option).forEach((flag) => owners.set(flag, 'every command'));
  }
  for (const [key, option] of Object.entries(options)) {
    yield* parameterProblems('option', key, option);
    for (const flag of flagsOf(key, option)) {
      if (owners.has(flag)) {
        yield `the option "${key}" uses ${flag}, which ${owners.get(flag)} has already. Choose another.`;
      }
      owners.set(flag, `the option "${key}"`);
    }
  }
}

/** Everything that is wrong with a definition, each as the end of a sentence. */
export function* checkDefinition(definition: CommandDefinition, globals: Parameters): Generator<string> {
  yield* unknownKeys('the definition', definition, COMMAND_KEYS);
  for (const name of [definition.name, ...(definition.aliases ?? [])]) {
    if (typeof name !== 'string' || !/^[\p{L}\p{N}_][\p{L}\p{N}_.-]*(:[\p{L}\p{N}_.-]+)*$/u.test(name)) {
      yield `"${name}" cannot be a name. Join words with colons, as in app:send-mail.`;
    }
  }
  yield* argumentProblems(definition);
  yield* optionProblems(definition.options ?? {}, { ...GLOBAL_OPTIONS, ...globals });
}
