import { ConsoleError } from '../ConsoleError.ts';

const QUOTED = /"([^"]*)"|'([^']*)'/g;

/** Splits at spaces, but not inside quotes. A backslash is an ordinary character, as class names have them. */
export function splitCommandLine(line: string): string[] {
  if (/["']/.test(line.replace(QUOTED, ''))) {
    throw new ConsoleError('invalid_input', `A quote is not closed in: ${line}`);
  }
  return (line.match(/(?:[^\s"']|"[^"]*"|'[^']*')+/g) ?? []).map((word) => word.replace(QUOTED, '$1$2'));
}
