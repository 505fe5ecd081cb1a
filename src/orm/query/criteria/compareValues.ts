const DECIMAL = /^(-?\d+)(?:\.(\d+))?$/;

/** By code point, as bytes of UTF-8 compare. `<` on strings would rank emoji below the last characters of the BMP. */
function compareTexts(left: string, right: string): number {
  let index = 0;
  while (index < left.length && left[index] === right[index]) {
    index++;
  }
  return (left.codePointAt(index) ?? -1) - (right.codePointAt(index) ?? -1);
}

/** Exactly, also for decimals and bigints that are held in strings. */
export function compareNumbers(left: unknown, right: unknown): number {
  const difference = Number(left) - Number(right);
  if (difference !== 0 || (typeof left === 'number' && typeof right === 'number')) {
    return difference;
  }
  const parts = [left, right].map((value) => DECIMAL.exec(String(value)));
  if (parts.includes(null)) {
    return 0;
  }
  const scale = Math.max(...parts.map((part) => part![2]?.length ?? 0));
  const [first, second] = parts.map((part) => BigInt(part![1]! + (part![2] ?? '').padEnd(scale, '0')));
  return Number(first! - second!);
}

/** Negative, zero or positive; NaN for values that have no order between them. Null comes first. */
export function compareValues(left: unknown, right: unknown): number {
  if (left === right) {
    return 0;
  }
  if (left === null || right === null) {
    return left === null ? -1 : 1;
  }
  if (typeof left === 'string' && typeof right === 'string') {
    return compareTexts(left, right);
  }
  if (left instanceof Uint8Array && right instanceof Uint8Array) {
    return Buffer.compare(left, right);
  }
  const isNumeric = (value: unknown): boolean =>
    typeof value === 'number' || typeof value === 'bigint' || (typeof value === 'string' && DECIMAL.test(value));
  const areAlike =
    (left instanceof Date && right instanceof Date) || (typeof left === 'boolean' && typeof right === 'boolean');
  if (areAlike) {
    return Number(left) - Number(right);
  }
  return isNumeric(left) && isNumeric(right) ? compareNumbers(left, right) : NaN;
}
