/** A parameter as Twig would print it, so a message reads the same from code and from a template. */
export function toText(value: unknown): string {
  if (typeof value === 'string') {
    return value;
  }
  if (typeof value === 'number' && !Number.isInteger(value)) {
    return String(Number(value.toPrecision(14)));
  }
  if (typeof value === 'boolean' || value === null || value === undefined) {
    return value ? '1' : '';
  }
  return value instanceof Date ? String(value.toJSON()) : String(value as string);
}

/** A number, a BigInt, or text that spells a decimal number; otherwise undefined. */
export function toNumber(value: unknown): number | undefined {
  const isNumeric =
    typeof value === 'number' ||
    typeof value === 'bigint' ||
    (typeof value === 'string' && /^\s*[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?\s*$/i.test(value));
  return isNumeric ? Number(value) : undefined;
}
