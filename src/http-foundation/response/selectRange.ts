/** Bytes of a file: `length` of them from `start`. */
export interface ByteRange {
  readonly start: number;
  readonly length: number;
}

/** The part of `size` bytes that a `Range` header asks for; of several, the first. Undefined means the whole. */
export function selectRange(header: string, size: number): ByteRange | 'unsatisfiable' | undefined {
  const [, first = '', last = ''] = /^bytes=\s*(\d*)\s*-\s*(\d*)\s*(?:,|$)/.exec(header) ?? [];
  const start = first === '' ? Math.max(size - Number(last), 0) : Number(first);
  const end = first === '' || last === '' ? size - 1 : Number(last);
  if (start > end) {
    return undefined;
  }
  if (start >= size) {
    return 'unsatisfiable';
  }
  const length = Math.min(end + 1, size) - start;
  return length < size ? { start, length } : undefined;
}
