import { didYouMean } from '../../support/index.ts';
import { ConsoleError } from '../ConsoleError.ts';
import type { CommandDefinition, OptionDefinition, Parameters } from './CommandDefinition.ts';
import { convertValue } from './convertValue.ts';
import { flagsOf, longFlagsOf, toKebabCase } from './flags.ts';
import type { Tokens } from './tokenize.ts';

function valueOf(uses: ReadonlyArray<string | boolean | null>, parameter: OptionDefinition, subject: string): unknown {
  const values = uses.map((use) => {
    if (use === null) {
      throw new ConsoleError('invalid_input', `${subject} needs a value. Join one that starts with a dash by "=".`);
    }
    return typeof use === 'string' ? convertValue(use, parameter, subject) : use;
  });
  if (values.length > 0) {
    return parameter.list ? values : values.at(-1);
  }
  if (parameter.required) {
    throw new ConsoleError('invalid_input', `${subject} is required.`);
  }
  if (parameter.list) {
    return structuredClone(parameter.default) ?? [];
  }
  return parameter.default ?? (parameter.type === 'boolean' && !parameter.negatable ? false : undefined);
}

/** The typed value of each of the given options. */
export function readOptions(tokens: Tokens, options: Parameters): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(options).map(([key, option]) => [
      key,
      valueOf(tokens.options.get(key) ?? [], option, `The option "--${toKebabCase(key)}"`),
    ]),
  );
}

export function refuseUnknownOption({ unknown: [word] }: Tokens, options: Parameters): void {
  if (word === undefined) {
    return;
  }
  const flag = word.split('=')[0]!;
  const entries = Object.entries(options);
  if (entries.some(([key, option]) => flagsOf(key, option).includes(flag))) {
    throw new ConsoleError('invalid_input', `The option "${flag}" takes no value.`);
  }
  const known = entries.flatMap(([key, option]) => longFlagsOf(key, option));
  throw new ConsoleError('invalid_input', `There is no option "${flag}".${didYouMean(flag, known)}`);
}

/** The input of a command. The first operand is the command's name. */
export function parseInput(tokens: Tokens, definition: CommandDefinition): Record<string, unknown> {
  const words = tokens.operands.slice(1);
  const input = readOptions(tokens, definition.options ?? {});
  for (const [key, argument] of Object.entries(definition.arguments ?? {})) {
    const uses = words.splice(0, argument.list ? words.length : 1);
    input[key] = valueOf(uses, argument, `The argument "${toKebabCase(key)}"`);
  }
  if (words.length > 0) {
    const hint = definition.arguments === undefined ? 'The command takes none.' : 'Quote a value that has spaces.';
    throw new ConsoleError('invalid_input', `The argument "${words[0]}" is one too many. ${hint}`);
  }
  return input;
}
