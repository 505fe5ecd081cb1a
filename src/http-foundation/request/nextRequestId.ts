import { randomUUID } from 'node:crypto';

const ENDINGS = Array.from({ length: 256 }, (_unused, value) => value.toString(16).padStart(2, '0'));

let start = '';
let used = ENDINGS.length;

/** A UUID that is unique but no secret: 256 of them share one draw of randomness, which is the costly part. */
export function nextRequestId(): string {
  if (used === ENDINGS.length) {
    start = randomUUID().slice(0, -2);
    used = 0;
  }
  return start + ENDINGS[used++]!;
}
