import { didYouMean, type MaybePromise, nearestNames, type SourceLocation } from '../support/index.ts';
import type { Command } from './Command.ts';
import { ConsoleError } from './ConsoleError.ts';
import { checkDefinition } from './input/checkDefinition.ts';
import type { CommandDefinition, Parameters } from './input/CommandDefinition.ts';

/** What `list` shows of a command. It is plain JSON. */
export interface CommandSummary {
  readonly name: string;
  readonly description: string;
  readonly aliases: readonly string[];
  readonly hidden: boolean;
}

/** A command whose class is imported only for its own run or help, and which is made only to run. */
export interface LazyCommand extends CommandSummary {
  loadClass(): MaybePromise<object>;
  create(): MaybePromise<Command>;
}

/** Checks the `static definition` of a command's class, and returns the part that is needed to list it. */
export function summarizeCommand(
  target: { readonly name: string; readonly definition?: CommandDefinition },
  context: {
    overrides?: Partial<CommandDefinition>;
    globalOptions?: Parameters | undefined;
    location?: SourceLocation | undefined;
  } = {},
): CommandSummary {
  const definition = target.definition && { ...target.definition, ...context.overrides };
  const [problem] = definition
    ? checkDefinition(definition, context.globalOptions ?? {})
    : [`it has no definition. Add: static readonly definition = defineCommand({ name: 'app:...' });`];
  if (definition === undefined || problem !== undefined) {
    throw new ConsoleError('invalid_command', `${target.name} cannot be a command: ${problem}`, {
      location: context.location,
    });
  }
  const { name, description = '', aliases = [], hidden = false } = definition;
  return { name, description, aliases, hidden };
}

/** Whether each part of `typed` starts the same part of `name`, as `c:cl` does for `cache:clear`. */
export function isAbbreviation(typed: string, name: string): boolean {
  const starts = typed.toLowerCase().split(':');
  const parts = name.toLowerCase().split(':');
  return (
    starts.length === parts.length &&
    starts.every((start, position) => start !== '' && parts[position]!.startsWith(start))
  );
}

function namespacesOf(name: string): string[] {
  const parts = name.split(':');
  return parts.slice(1).map((_, position) => parts.slice(0, position + 1).join(':'));
}

/** Finds commands by name, alias or abbreviation. A later command takes a name over from an earlier one. */
export class CommandRegistry {
  private readonly byName = new Map<string, LazyCommand>();

  add(command: LazyCommand): void {
    const replaced = this.byName.get(command.name);
    const inherited = replaced?.name === command.name ? replaced.aliases : [];
    [command.name, ...command.aliases, ...inherited].forEach((name) => this.byName.set(name, command));
  }

  /** The commands that are not hidden, by name. */
  get visible(): LazyCommand[] {
    return [...new Set(this.byName.values())]
      .filter(({ hidden }) => !hidden)
      .sort((left, right) => (left.name < right.name ? -1 : 1));
  }

  /** Their names and aliases. */
  get names(): string[] {
    return [...this.byName].flatMap(([name, { hidden }]) => (hidden ? [] : name)).sort();
  }

  get namespaces(): string[] {
    return [...new Set(this.names.flatMap(namespacesOf))];
  }

  /** The commands that `typed` may mean. */
  match(typed: string): LazyCommand[] {
    const exact = this.byName.get(typed);
    if (exact !== undefined) {
      return [exact];
    }
    // A namespace that is typed in full never runs a command that merely starts with it.
    const names = this.namespaces.includes(typed) ? [] : this.names.filter((name) => isAbbreviation(typed, name));
    return [...new Set(names.map((name) => this.byName.get(name)!))];
  }

  find(typed: string, hint = ''): LazyCommand {
    const matches = this.match(typed);
    if (matches.length === 1) {
      return matches[0]!;
    }
    const choices = matches.length > 0 ? matches : this.visible.filter(({ name }) => name.startsWith(`${typed}:`));
    if (choices.length > 0) {
      const width = Math.max(...choices.map(({ name }) => name.length));
      const lines = choices.map(({ name, description }) => `  ${name.padEnd(width)}  ${description}`.trimEnd());
      throw new ConsoleError('command_not_found', `"${typed}" is not a whole name. Choose from:\n${lines.join('\n')}`);
    }
    throw new ConsoleError('command_not_found', `There is no command "${typed}".${this.suggest(typed)}${hint}`);
  }

  private suggest(typed: string): string {
    const [namespace] = nearestNames(typed, this.namespaces);
    const fallback = namespace === undefined ? '"list" to see them all' : `"list ${namespace}" to see similar ones`;
    // The right command under another namespace, as with `make:controller`.
    const namesakes = this.names.filter((name) => name.split(':').at(-1) === typed.split(':').at(-1));
    const namesake = namesakes.length === 1 && ` Did you mean "${namesakes[0]}"?`;
    return didYouMean(typed, this.names) || namesake || ` Run ${fallback}.`;
  }
}
