import { longFormOf, usageOf } from '../../src/console/commands/describe.ts';
import type { CommandDefinition, OptionDefinition } from '../../src/console/input/CommandDefinition.ts';
import { toKebabCase } from '../../src/console/input/flags.ts';
import { COMMON_OPTIONS, findCommands } from './findCommands.ts';
import { type ConfigKey, findConfigKeys } from './findConfigKeys.ts';

const GENERATED = '<!-- Written by "npm run api" from the code. -->';

const code = (text: string): string => `\`${text}\``;

/** Text of the terminal's, in which Markdown must find no markup. */
const prose = (text = ''): string => text.replace(/[\\<*]|(?<!\w)_/g, '\\$&');

function table(headers: readonly string[], rows: ReadonlyArray<readonly string[]>): string {
  return [headers, headers.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n');
}

const page = (blocks: ReadonlyArray<string | undefined>): string => `${blocks.filter(Boolean).join('\n\n')}\n`;

function acceptedBy({ accepts, items }: ConfigKey['node']): string {
  const forms = accepts.map((form) => {
    const isLiteral = !/ |^text$/.test(form);
    const isPlainList = form === 'a list' && items !== undefined && !items.accepts.includes('a map');
    return isLiteral ? code(form) : isPlainList ? `a list (${acceptedBy(items)})` : form;
  });
  return forms.join(', ');
}

function renderKeys(keys: readonly ConfigKey[], depth: number): string | undefined {
  // A section or an entry of which there is nothing to say shows in the keys below it.
  const isBare = ({ node }: ConfigKey): boolean => !node.description && node.accepts.join() === 'a map' && !!node.keys;
  const rows = keys
    .filter((key) => !isBare(key))
    .map(({ path, node, fallback }) => [
      code(path.slice(depth).join('.')),
      acceptedBy(node),
      fallback === undefined ? '' : code(fallback.replace(/^"(.+)"$/, '$1').replaceAll('\\\\', '\\')),
      prose(node.description),
    ]);
  return rows.length === 0 ? undefined : table(['Key', 'Takes', 'Default', 'Meaning'], rows);
}

/** A bundle's small keys in one table, and then a section for each large one. */
function renderBundle([root, ...keys]: readonly ConfigKey[]): Array<string | undefined> {
  const groups = [...Map.groupBy(keys, ({ path }) => path[1]!.replace('[]', '')).values()];
  const isLarge = (group: readonly ConfigKey[]): boolean => group.length > 6;
  return [
    `## ${root!.path[0]}`,
    prose(root!.node.description),
    renderKeys(groups.filter((group) => !isLarge(group)).flat(), 1),
    ...groups.filter(isLarge).flatMap((group) => [`### ${group[0]!.path.join('.')}`, renderKeys(group, 1)]),
  ];
}

async function renderConfiguration(): Promise<string> {
  const bundles = Map.groupBy(await findConfigKeys(), ({ path }) => path[0]!);
  return page([
    '# Configuration reference',
    GENERATED,
    `Every key of every bundle: ${[...bundles.keys()].map((key) => `[${key}](#${key})`).join(', ')}.`,
    '`a.b` is the key `b` in the map `a`, `<name>` a key of your choice, and `a[]` an item of the list `a`. Text can be\n' +
      '`%env(...)%`, unless it decides which services exist. [Configuration](configuration.md) explains files and\n' +
      'environments, and `app/console config:dump-reference KEY` prints the keys of any bundle as YAML.',
    ...[...bundles.values()].flatMap(renderBundle),
  ]);
}

function explain({ description, choices, list, type, min, max, required }: OptionDefinition): string {
  const sentences = [
    description && prose(description).replace(/\.$/, ''),
    choices && `One of ${choices.map(code).join(', ')}`,
    min !== undefined && `At least ${min}`,
    max !== undefined && `At most ${max}`,
    list && type !== 'boolean' && 'Can be repeated',
    required && 'Required',
  ];
  return sentences.flatMap((sentence) => (sentence ? `${sentence}.` : [])).join(' ');
}

function renderParameters({ arguments: operands = {}, options = {} }: Partial<CommandDefinition>): string | undefined {
  const row = (label: string, parameter: OptionDefinition): string[] => [
    label,
    parameter.default === undefined ? '' : code(String(parameter.default) || '""'),
    explain(parameter),
  ];
  const rows = [
    ...Object.entries(operands).map(([key, argument]) => row(code(toKebabCase(key)), argument)),
    ...Object.entries(options).map(([key, option]) =>
      row([...(option.short ? [`-${option.short}`] : []), longFormOf(key, option)].map(code).join(', '), option),
    ),
  ];
  return rows.length === 0 ? undefined : table(['Input', 'Default', 'Meaning'], rows);
}

async function renderCommands(): Promise<string> {
  const bundles = [...Map.groupBy(await findCommands(), ({ bundle }) => bundle)];
  return page([
    '# Command reference',
    GENERATED,
    'Run a command as `app/console NAME`. It exists when its bundle is registered and its feature is on.\n' +
      '[Console](console.md) tells how to write your own, and `app/console help NAME` prints the same facts.',
    table(
      ['Bundle', 'Commands'],
      bundles.map(([bundle, commands]) => [
        bundle,
        commands.map(({ name }) => `[${name}](#${name.replaceAll(':', '')})`).join(', '),
      ]),
    ),
    '## Options of every command',
    renderParameters({ options: COMMON_OPTIONS }),
    ...bundles.flatMap(([bundle, commands]) => [
      `## ${bundle}`,
      ...commands.flatMap((command) => [
        `### ${command.name}`,
        `${prose(command.description)}.${command.aliases?.length ? ` Also ${command.aliases.map(code).join(', ')}.` : ''}`,
        `    ${usageOf(command)}`,
        renderParameters(command),
      ]),
    ]),
  ]);
}

/** The pages of the manual that are written from the code, by their paths. */
export async function renderReferences(): Promise<Record<string, string>> {
  return {
    'docs/configuration-reference.md': await renderConfiguration(),
    'docs/command-reference.md': await renderCommands(),
  };
}
