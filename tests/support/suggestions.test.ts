import { didYouMean, lineFinder, nearestNames } from 'partita/support';
import { expect, test } from 'vitest';

test.each([
  ['argumnets', ['arguments', 'class'], ['arguments']],
  ['tgas', ['tags', 'calls'], ['tags']],
  ['Mailer', ['mailer', 'logger'], ['mailer']],
  ['mailer', ['app.smtp_mailer', 'router'], ['app.smtp_mailer']],
  ['zebra', ['arguments', 'class'], []],
])('the names near %s are found', (typed, candidates, expected) => {
  expect(nearestNames(typed, candidates)).toEqual(expected);
});

test('a suggestion is a sentence, or nothing', () => {
  expect(didYouMean('cat', ['car', 'cap'])).toBe(' Did you mean "car" or "cap"?');
  expect(didYouMean('cat', ['elephant'])).toBe('');
});

test('a line break belongs to the line that it ends', () => {
  expect([0, 1, 2, 3, 4].map(lineFinder('a\n\nbc'))).toEqual([1, 1, 2, 3, 3]);
});
