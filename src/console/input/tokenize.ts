import { Command as Parser, Option } from 'commander';
import type { Parameters } from './CommandDefinition.ts';
import { longFlagsOf } from './flags.ts';

export interface Tokens {
  /** Each use of each option, by key: its text, whether a flag is on, or null where a value is missing. */
  readonly options: Map<string, Array<string | boolean | null>>;
  readonly operands: string[];
  /** The first option that is not known, and the words after it that are no known options. */
  readonly unknown: string[];
}

/** Joins its implied value to an option that stands without one, so that it never takes the next word. */
function withImpliedValue(word: string, definitions: Parameters): string[] {
  const letters = /^-([a-z]+)$/i.exec(word)?.[1]?.split('') ?? [];
  const flags = letters.slice(0, -1);
  const isFlag = (letter: string): boolean =>
    Object.values(definitions).some(({ short, type }) => short === letter && type === 'boolean');
  for (const [key, definition] of Object.entries(definitions)) {
    const [long] = definition.implied === undefined ? [] : longFlagsOf(key, definition);
    const isLast = letters.length > 0 && letters.at(-1) === definition.short && flags.every(isFlag);
    if (long !== undefined && (word === long || isLast)) {
      return [...flags.map((letter) => `-${letter}`), `${long}=${definition.implied}`];
    }
  }
  return [word];
}

/** Sorts the words of a command line into options and operands. It refuses nothing. */
export function tokenize(argv: readonly string[], definitions: Parameters): Tokens {
  const parser = new Parser();
  const options: Tokens['options'] = new Map();
  for (const [key, definition] of Object.entries(definitions)) {
    longFlagsOf(key, definition).forEach((long, position) => {
      const isNegation = position === 1;
      const isFlag = definition.type === 'boolean';
      const short = isNegation || definition.short === undefined ? '' : `-${definition.short}, `;
      // An optional value, so that `--name --force` is a missing value and does not swallow `--force`.
      const option = new Option(`${short}${long}${isFlag ? '' : ' [value]'}`);
      parser.addOption(option).on(`option:${option.name()}`, (value: string | null) => {
        options.set(key, [...(options.get(key) ?? []), isFlag ? !isNegation : value]);
      });
    });
  }
  const end = argv.includes('--') ? argv.indexOf('--') : argv.length;
  const words = argv.slice(0, end).flatMap((word) => {
    const key = Object.keys(definitions).find((key) => word.startsWith(`-${definitions[key]!.short}=`));
    return key === undefined
      ? withImpliedValue(word, definitions)
      : longFlagsOf(key, definitions[key]!)[0] + word.slice(2);
  });
  return { options, ...parser.parseOptions([...words, ...argv.slice(end)]) };
}
