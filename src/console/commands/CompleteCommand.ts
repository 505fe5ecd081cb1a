import type { Command } from '../Command.ts';
import type { CommandRegistry, LazyCommand } from '../CommandRegistry.ts';
import type { ConsoleIO } from '../ConsoleIO.ts';
import { defineCommand, type InputOf, type OptionDefinition, type Parameters } from '../input/CommandDefinition.ts';
import { readCommandLine } from '../input/CommandLine.ts';
import { flagsOf, GLOBAL_OPTIONS, longFlagsOf } from '../input/flags.ts';
import { tokenize } from '../input/tokenize.ts';
import { loadDefinition } from './describe.ts';

type Entry = [key: string, parameter: OptionDefinition];

/** Answers the scripts that `completion` prints, with one candidate a line. */
export class CompleteCommand implements Command {
  static readonly definition = defineCommand({
    name: '_complete',
    hidden: true,
    arguments: { words: { list: true, description: 'The words up to the cursor; the last is completed' } },
  });

  constructor(
    private readonly commands: CommandRegistry,
    private readonly globalOptions: Parameters,
  ) {}

  async execute({ words }: InputOf<typeof CompleteCommand>, io: ConsoleIO): Promise<void> {
    const current = words.at(-1) ?? '';
    const candidates = await this.candidates(words.slice(0, -1), current);
    candidates.filter((candidate) => candidate.startsWith(current)).forEach((candidate) => io.writeln(candidate));
  }

  private async candidates(before: string[], current: string): Promise<string[]> {
    const { name } = readCommandLine(before, this.globalOptions);
    const matches = name === undefined ? [] : this.commands.match(name);
    const command = matches.length === 1 ? matches[0] : undefined;
    const definition = command && (await loadDefinition(command));
    const options: Parameters = { ...definition?.options, ...GLOBAL_OPTIONS, ...this.globalOptions };
    const withValue = (flag = ''): Entry | undefined =>
      Object.entries(options).find(([key, option]) => option.type !== 'boolean' && flagsOf(key, option).includes(flag));

    if (current.startsWith('-') && !before.includes('--')) {
      const flag = current.split('=')[0]!;
      return flag === current
        ? Object.entries(options).flatMap(([key, option]) => longFlagsOf(key, option))
        : (await this.valuesOf(command, withValue(flag))).map((value) => `${flag}=${value}`);
    }
    const pending = withValue(before.at(-1));
    if (pending !== undefined && pending[1].implied === undefined) {
      return this.valuesOf(command, pending);
    }
    if (name === undefined) {
      return this.commands.names;
    }
    const parameters = Object.entries(definition?.arguments ?? {});
    const position = tokenize(before, options).operands.length - 1;
    return this.valuesOf(command, parameters[position] ?? parameters.find(([, { list }]) => list));
  }

  private async valuesOf(command: LazyCommand | undefined, entry: Entry | undefined): Promise<string[]> {
    if (entry === undefined || entry[1].choices !== undefined) {
      return [...(entry?.[1].choices ?? [])];
    }
    if (command === undefined || Object.hasOwn(this.globalOptions, entry[0])) {
      return [];
    }
    const { prototype } = (await command.loadClass()) as { prototype: Command };
    return prototype.suggest === undefined ? [] : [...((await (await command.create()).suggest?.(entry[0])) ?? [])];
  }
}
