import type { Command } from '../Command.ts';
import type { CommandRegistry } from '../CommandRegistry.ts';
import type { ConsoleIO } from '../ConsoleIO.ts';
import { defineCommand, type InputOf, type Parameters } from '../input/CommandDefinition.ts';
import { GLOBAL_OPTIONS } from '../input/flags.ts';
import { style } from '../output/style.ts';
import { argumentRows, FORMAT_OPTION, loadDefinition, optionRows, usageOf } from './describe.ts';

export class HelpCommand implements Command {
  static readonly definition = defineCommand({
    name: 'help',
    description: 'Show how to use a command',
    arguments: { command: { default: 'help', description: 'Its name' } },
    options: { format: FORMAT_OPTION },
  });

  constructor(
    private readonly commands: CommandRegistry,
    private readonly globalOptions: Parameters,
  ) {}

  async execute({ command, format }: InputOf<typeof HelpCommand>, io: ConsoleIO): Promise<void> {
    const definition = await loadDefinition(this.commands.find(command));
    if (format === 'json') {
      io.json({ arguments: {}, options: {}, ...definition, usage: usageOf(definition) });
      return;
    }
    if (definition.description) {
      io.title(definition.description);
    }
    io.writeln(style('Usage:', 'yellow'), '\n  ', usageOf(definition));
    const sections = {
      'Aliases:': (definition.aliases ?? []).map((alias) => [`  ${alias}`]),
      'Arguments:': argumentRows(definition.arguments ?? {}),
      'Options:': optionRows(definition.options ?? {}),
      'Options of every command:': optionRows({ ...GLOBAL_OPTIONS, ...this.globalOptions }),
      'Help:': definition.help === undefined ? [] : [[definition.help.replace(/^(?=.)/gm, '  ')]],
    };
    for (const [title, rows] of Object.entries(sections).filter(([, rows]) => rows.length > 0)) {
      io.section(title);
      io.table([], rows);
    }
  }

  suggest(): string[] {
    return this.commands.names;
  }
}
