/** The `--format` option of the debug and lint commands. */
export const FORMAT_OPTION = { choices: ['txt', 'json'], default: 'txt', description: 'The output format' } as const;

/** `1 file`, `2 files`. */
export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}

/** JSON data as one line of YAML. */
export function inline(value: unknown): string {
  if (typeof value === 'string') {
    return /\p{Cc}/u.test(value) ? JSON.stringify(value) : `'${value.replaceAll("'", "''")}'`;
  }
  if (Array.isArray(value)) {
    return `[${value.map(inline).join(', ')}]`;
  }
  if (typeof value !== 'object' || value === null) {
    return String(value ?? null);
  }
  const entries = Object.entries(value).map(
    ([key, item]) => `${/^\w[\w.-]*$/.test(key) ? key : inline(key)}: ${inline(item)}`,
  );
  return entries.length === 0 ? '{}' : `{ ${entries.join(', ')} }`;
}

/** Whether a name has the searched text in it. Case does not count, nor do backslashes, which a shell drops. */
export function matchesSearch(name: string, search: string): boolean {
  const simplify = (text: string): string => text.replaceAll('\\', '').toLowerCase();
  return simplify(name).includes(simplify(search));
}
