import { dayOfYear, isoWeekOf } from 'partita/support';
import { expect, test } from 'vitest';

test.each([
  ['2021-01-03T23:59Z', 3, 2020, 53],
  ['2021-01-04T00:00Z', 4, 2021, 1],
  ['2024-03-09T14:00Z', 69, 2024, 10],
  ['2024-12-31T12:00Z', 366, 2025, 1],
])('%s is day %i, in the ISO year %i and week %i', (moment, day, year, week) => {
  expect([dayOfYear(new Date(moment)), isoWeekOf(new Date(moment))]).toEqual([day, { year, week }]);
});
