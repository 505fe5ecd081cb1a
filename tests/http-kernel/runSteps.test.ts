import { expect, test } from 'vitest';
import { runSteps } from '../../src/http-kernel/runSteps.ts';

function* sum(...values) {
  let total = 0;
  try {
    for (const value of values) {
      total += yield value;
    }
    return total;
  } catch (error) {
    return `${error.message} after ${total + (yield Promise.resolve(10))}`;
  }
}

test('steps give their result at once when none of them is a promise', () => {
  expect(runSteps(sum(1, 2))).toBe(3);
});

test('steps go on with what a promise gives, and get its rejection thrown at the yield', async () => {
  expect(await runSteps(sum(1, Promise.resolve(2), 3))).toBe(6);
  expect(await runSteps(sum(1, Promise.reject(new Error('Broken')), 3))).toBe('Broken after 11');
});
