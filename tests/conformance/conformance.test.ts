import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { failureOf, loadCases, loadSuite, suiteNames } from './runner.ts';

for (const name of suiteNames()) {
  const suite = await loadSuite(name);

  describe(`the ${name} suite`, () => {
    beforeAll(async () => void (await suite.setUp?.()));
    afterAll(() => suite.tearDown?.());

    for (const testCase of loadCases(name).filter((found) => !suite.waiver?.(found))) {
      test(`agrees on ${testCase.id}`, async () => {
        expect(await failureOf(suite, testCase)).toBeUndefined();
      });
    }
  });
}
