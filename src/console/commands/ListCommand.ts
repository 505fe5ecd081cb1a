import { didYouMean } from '../../support/index.ts';
import type { Command } from '../Command.ts';
import { type CommandRegistry, isAbbreviation, type LazyCommand } from '../CommandRegistry.ts';
import { ConsoleError } from '../ConsoleError.ts';
import type { ConsoleIO } from '../ConsoleIO.ts';
import { defineCommand, type InputOf, type Parameters } from '../input/CommandDefinition.ts';
import { GLOBAL_OPTIONS } from '../input/flags.ts';
import { style, type Text } from '../output/style.ts';
import { FORMAT_OPTION, optionRows } from './describe.ts';

function groupOf({ name }: LazyCommand): string {
  return name.includes(':') ? name.split(':')[0]! : '';
}

function rowOf({ name, description, aliases }: LazyCommand): Text[] {
  return [
    style(`  ${name}`, 'green'),
    [description, aliases.length > 0 ? style(` [${aliases.join(', ')}]`, 'dim') : ''],
  ];
}

export class ListCommand implements Command {
  static readonly definition = defineCommand({
    name: 'list',
    description: 'List the commands',
    arguments: { namespace: { description: 'Only the commands in this namespace' } },
    options: { format: FORMAT_OPTION },
  });

  constructor(
    private readonly commands: CommandRegistry,
    private readonly application: { name?: string; version?: string; globalOptions?: Parameters },
  ) {}

  execute({ namespace, format }: InputOf<typeof ListCommand>, io: ConsoleIO): void {
    const commands = namespace === undefined ? this.commands.visible : this.commandsIn(namespace);
    if (format === 'json') {
      io.json({ commands: commands.map(({ name, description, aliases }) => ({ name, description, aliases })) });
      return;
    }
    const { name, version, globalOptions } = this.application;
    if (name !== undefined) {
      io.title([name, version && ` ${version}`]);
    }
    io.writeln(style('Usage:', 'yellow'), '\n  <command> [options] [arguments]');
    io.section('Options:');
    io.table([], optionRows({ ...GLOBAL_OPTIONS, ...globalOptions }));
    io.section('Commands:');
    const groups = [...Map.groupBy(commands, groupOf)].sort(([left], [right]) => (left < right ? -1 : 1));
    io.table(
      [],
      groups.flatMap(([group, members]) => [...(group ? [[style(` ${group}`, 'yellow')]] : []), ...members.map(rowOf)]),
    );
  }

  suggest(): string[] {
    return this.commands.namespaces;
  }

  private commandsIn(typed: string): LazyCommand[] {
    const known = this.commands.namespaces;
    const namespaces = known.includes(typed) ? [typed] : known.filter((name) => isAbbreviation(typed, name));
    if (namespaces.length === 0) {
      const hint = didYouMean(typed, known) || ' Run "list" to see all commands.';
      throw new ConsoleError('command_not_found', `No command is in the namespace "${typed}".${hint}`);
    }
    return this.commands.visible.filter(({ name, aliases }) =>
      [name, ...aliases].some((candidate) => namespaces.some((namespace) => candidate.startsWith(`${namespace}:`))),
    );
  }
}
