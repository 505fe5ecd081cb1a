import type { Settings } from '../ConsoleIO.ts';
import type { Verbosity } from '../output/Output.ts';
import type { Parameters } from './CommandDefinition.ts';
import { GLOBAL_OPTIONS } from './flags.ts';
import { splitCommandLine } from './splitCommandLine.ts';
import { tokenize, type Tokens } from './tokenize.ts';

/** A command line as it can be read before its command is known. */
export interface CommandLine {
  readonly argv: readonly string[];
  /** The command's name as it is typed. */
  readonly name: string | undefined;
  readonly tokens: Tokens;
}

export function readCommandLine(line: string | readonly string[], globalOptions: Parameters): CommandLine {
  const argv = typeof line === 'string' ? splitCommandLine(line) : line;
  const tokens = tokenize(argv, { ...GLOBAL_OPTIONS, ...globalOptions });
  return { argv, tokens, name: tokens.operands[0] ?? tokens.unknown.find((word) => !word.startsWith('-')) };
}

/** What is not given comes from `inherited`, the settings of the command that runs this one. */
export function readSettings({ options }: Tokens, inherited?: Settings): Settings {
  const level = Math.min(3, options.get('verbose')?.length ?? inherited?.verbosity ?? 0) as Verbosity;
  return {
    verbosity: options.has('quiet') ? -1 : level,
    ansi: (options.get('ansi')?.at(-1) as boolean | undefined) ?? inherited?.ansi,
    interactive: !options.has('quiet') && !options.has('noInteraction') && inherited?.interactive !== false,
  };
}
