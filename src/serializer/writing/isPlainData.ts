const DEEPEST = 64;

/** Whether `JSON.stringify` writes the value as the serializer would. Very deep data, and so any cycle, is not. */
export function isPlainData(value: unknown, allowsDates: boolean, depth = 0): boolean {
  if (typeof value !== 'object') {
    return typeof value !== 'bigint' && typeof value !== 'function';
  }
  if (value === null) {
    return true;
  }
  if (depth > DEEPEST) {
    return false;
  }
  // Faster than asking for the prototype. Data with a key of this name only takes the slow path.
  const type: unknown = value.constructor;
  if (type === Array) {
    for (const item of value as unknown[]) {
      if (typeof item !== 'string' && typeof item !== 'number' && !isPlainData(item, allowsDates, depth + 1)) {
        return false;
      }
    }
    return true;
  }
  if (type !== Object) {
    return allowsDates && type === Date;
  }
  for (const key in value) {
    const item = (value as Record<string, unknown>)[key];
    if (typeof item !== 'string' && typeof item !== 'number' && !isPlainData(item, allowsDates, depth + 1)) {
      return false;
    }
  }
  return true;
}
