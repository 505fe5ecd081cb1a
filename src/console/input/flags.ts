import type { OptionDefinition, Parameters } from './CommandDefinition.ts';

/** The options of every command. */
export const GLOBAL_OPTIONS = {
  help: { type: 'boolean', short: 'h', description: 'Show how to use the command' },
  quiet: { type: 'boolean', short: 'q', description: 'Print only errors, and ask nothing' },
  verbose: { type: 'boolean', short: 'v', list: true, description: 'Print more; -vv and -vvv print still more' },
  ansi: { type: 'boolean', negatable: true, description: 'Turn colours on or off' },
  noInteraction: { type: 'boolean', short: 'n', description: 'Ask nothing, and take default answers' },
} as const satisfies Parameters;

/** `dry-run` for `dryRun`. */
export function toKebabCase(key: string): string {
  return key.replace(/(?<=[a-z\d])[A-Z]/g, '-$&').toLowerCase();
}

export function isNegatable(option: OptionDefinition): boolean {
  return option.type === 'boolean' && (option.negatable === true || option.default === true);
}

/** `--name`, and `--no-name` where it exists. */
export function longFlagsOf(key: string, option: OptionDefinition): string[] {
  const name = toKebabCase(key);
  return isNegatable(option) ? [`--${name}`, `--no-${name}`] : [`--${name}`];
}

export function flagsOf(key: string, option: OptionDefinition): string[] {
  return [...longFlagsOf(key, option), ...(option.short === undefined ? [] : [`-${option.short}`])];
}
