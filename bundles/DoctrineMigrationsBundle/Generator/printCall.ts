import stringWidth from 'string-width';

// Values as source code, laid out as Prettier and oxfmt would at this width.
const WIDTH = 120;
const ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t', '\\': '\\\\' };

function printText(text: string): string {
  const quote = text.split("'").length > text.split('"').length ? '"' : "'";
  // Invisible characters are spelled out, so that the file shows all that it holds.
  const escaped = text.replace(
    /[\\\p{C}\p{Zl}\p{Zp}]/gu,
    (character) => ESCAPES[character] ?? `\\u{${character.codePointAt(0)!.toString(16)}}`,
  );
  return quote + escaped.replaceAll(quote, `\\${quote}`) + quote;
}

function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

function printInline(value: unknown): string {
  if (Array.isArray(value)) {
    return `[${value.map(printInline).join(', ')}]`;
  }
  if (isObject(value)) {
    const entries = Object.entries(value).map(([key, item]) => `${key}: ${printInline(item)}`);
    return entries.length === 0 ? '{}' : `{ ${entries.join(', ')} }`;
  }
  return typeof value === 'string' ? printText(value) : String(value).replace('e+', 'e');
}

/** A list of several objects, each with several keys, always gets a line for each. */
function mustBreak(value: unknown): boolean {
  const items = isObject(value) ? Object.values(value) : [];
  const isTable =
    Array.isArray(value) && items.length > 1 && items.every((item) => isObject(item) && Object.keys(item).length > 1);
  return isTable || items.some(mustBreak);
}

function fits(line: string): boolean {
  return stringWidth(line) <= WIDTH;
}

function print(value: unknown, indent: string, head: string, tail: string): string {
  const line = indent + head + printInline(value) + tail;
  if (fits(line) && !mustBreak(value)) {
    return line;
  }
  const inner = `${indent}  `;
  if (!isObject(value)) {
    // A long text goes below its key, unless the key is too short for that to gain room.
    return typeof value === 'string' && head.length > 6
      ? `${indent}${head.trimEnd()}\n${inner}${printText(value)}${tail}`
      : line;
  }
  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  const items = Object.entries(value).map(([key, item]) =>
    print(item, inner, Array.isArray(value) ? '' : `${key}: `, ','),
  );
  return [indent + head + open, ...items, indent + close + tail].join('\n');
}

/** A statement that calls `callee` with literal arguments. */
export function printCall(callee: string, values: readonly unknown[], indent: string): string {
  const head = `${callee}(${values
    .slice(0, -1)
    .map((value) => `${printInline(value)}, `)
    .join('')}`;
  const last = values.at(-1);
  if (isObject(last) ? fits(`${indent}${head}{`) : fits(`${indent}${head}${printInline(last)});`)) {
    return print(last, indent, head, ');');
  }
  return [`${indent}${callee}(`, ...values.map((value) => print(value, `${indent}  `, '', ',')), `${indent});`].join(
    '\n',
  );
}

/** A property of a class. */
export function printProperty(name: string, text: string): string {
  return print(text, '  ', `override readonly ${name} = `, ';');
}
