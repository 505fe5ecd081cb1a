import { isIdentifier } from './names.ts';

export const LINE_WIDTH = 120;

/** Any text as a string literal. What cannot be seen is spelled out. */
export function quote(text: string): string {
  const body = JSON.stringify(text)
    .slice(1, -1)
    .replace(/[\p{C}\u2028\u2029]/gu, (character) => `\\u{${character.codePointAt(0)!.toString(16)}}`);
  if (text.includes("'") && !text.includes('"')) {
    return `"${body}"`;
  }
  return `'${body.replace(/\\.|'/g, (match) => (match === '\\"' ? '"' : match === "'" ? "\\'" : match))}'`;
}

/** Leaves out what is undefined. Gives undefined when nothing remains. */
export function compact<T extends object>(options: T): T | undefined {
  const entries = Object.entries(options).filter(([, value]) => value !== undefined);
  return entries.length === 0 ? undefined : (Object.fromEntries(entries) as T);
}

function partsOf(value: object): Array<[label: string, item: unknown]> {
  return Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(([key, item]) => [Array.isArray(value) ? '' : `${isIdentifier(key) ? key : quote(key)}: `, item]);
}

/** Data as an expression on one line. */
export function literal(value: unknown): string {
  if (typeof value !== 'object' || value === null) {
    return typeof value === 'string' ? quote(value) : String(value);
  }
  const items = partsOf(value).map(([label, item]) => label + literal(item));
  return Array.isArray(value) ? `[${items.join(', ')}]` : `{ ${items.join(', ')} }`.replace('{  }', '{}');
}

/** Formatters give each of several objects in a list a line. */
function hasRows(value: unknown): boolean {
  const items = typeof value === 'object' && value !== null ? partsOf(value).map(([, item]) => item) : [];
  const isRow = (item: unknown): boolean => typeof item === 'object' && item !== null && partsOf(item).length > 1;
  return (Array.isArray(value) && items.length > 1 && items.every(isRow)) || items.some(hasRows);
}

/** The lines of `before`, some data and `after`, within the width that `depth` steps of indentation leave. */
export function layOut(before: string, value: unknown, after: string, depth: number): string[] {
  const line = before + (value === undefined ? '' : literal(value)) + after;
  if (typeof value !== 'object' || value === null || (line.length + 2 * depth <= LINE_WIDTH && !hasRows(value))) {
    return [line];
  }
  const items = partsOf(value).flatMap(([label, item]) => layOut(label, item, ',', depth + 1));
  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  return [before + open, ...indent(items), close + after];
}

export function indent(lines: readonly string[], step = '  '): string[] {
  return lines.map((line) => line && step + line);
}

/** A call on one line, or with a line for each argument when that is too long. */
export function layOutCall(before: string, values: readonly string[], after: string, depth: number): string[] {
  const line = `${before}(${values.join(', ')})${after}`;
  const fits = line.length + 2 * depth <= LINE_WIDTH;
  return fits ? [line] : [`${before}(`, ...indent(values.map((value) => `${value},`)), `)${after}`];
}
