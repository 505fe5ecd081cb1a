import { Request } from 'partita/http-foundation';
import { expect, test } from 'vitest';

test('every request has a UUID of its own', () => {
  const ids = Array.from({ length: 1000 }, () => Request.create('/').id);
  expect(new Set(ids).size).toBe(1000);
  expect(ids.filter((id) => !/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/.test(id))).toEqual([]);
});
