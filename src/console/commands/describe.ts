import type { LazyCommand } from '../CommandRegistry.ts';
import type { CommandDefinition, OptionDefinition, Parameters } from '../input/CommandDefinition.ts';
import { isNegatable, toKebabCase } from '../input/flags.ts';
import { style, type Text } from '../output/style.ts';

export const FORMAT_OPTION = { choices: ['txt', 'json'], default: 'txt', description: 'The output format' } as const;

/** The definition of the command's class, under the names that the command was registered with. */
export async function loadDefinition(command: LazyCommand): Promise<CommandDefinition> {
  const { definition } = (await command.loadClass()) as { definition: CommandDefinition };
  const { name, description, aliases, hidden } = command;
  return { ...definition, name, description, aliases, hidden };
}

export function longFormOf(key: string, option: OptionDefinition): string {
  const name = toKebabCase(key);
  if (option.type === 'boolean') {
    return `--${isNegatable(option) ? '[no-]' : ''}${name}`;
  }
  return option.implied === undefined ? `--${name}=${name.toUpperCase()}` : `--${name}[=${name.toUpperCase()}]`;
}

export function usageOf({ name, arguments: parameters = {}, options = {} }: CommandDefinition): string {
  const required = Object.entries(options).flatMap(([key, option]) => (option.required ? longFormOf(key, option) : []));
  const operands = Object.entries(parameters).map(([key, { list, required }]) => {
    const word = `<${toKebabCase(key)}>${list ? '...' : ''}`;
    return required ? word : `[${word}]`;
  });
  return [name, '[options]', ...required, ...operands].join(' ');
}

function explain(parameter: OptionDefinition): Text {
  const notes = [
    parameter.choices?.join(', '),
    parameter.required ? 'required' : undefined,
    parameter.list && parameter.type !== 'boolean' ? 'one or more' : undefined,
    parameter.min === undefined ? undefined : `min: ${parameter.min}`,
    parameter.max === undefined ? undefined : `max: ${parameter.max}`,
    parameter.implied === undefined ? undefined : `alone: ${JSON.stringify(parameter.implied)}`,
    parameter.default === undefined ? undefined : `default: ${JSON.stringify(parameter.default)}`,
  ].filter((note) => note !== undefined);
  const description = parameter.description === undefined ? '' : `${parameter.description} `;
  return [description, notes.length === 0 ? '' : style(`[${notes.join('; ')}]`, 'dim')];
}

export function argumentRows(parameters: Parameters): Text[][] {
  return Object.entries(parameters).map(([key, argument]) => [
    style(`  ${toKebabCase(key)}`, 'green'),
    explain(argument),
  ]);
}

export function optionRows(options: Parameters): Text[][] {
  return Object.entries(options).map(([key, option]) => [
    style(`  ${option.short === undefined ? '    ' : `-${option.short}, `}${longFormOf(key, option)}`, 'green'),
    explain(option),
  ]);
}
