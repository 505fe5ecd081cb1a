import { describe, expect, test } from 'vitest';
import { createSuite } from '../conformance/fixtures/dql/createSuite.ts';
import { failureOf, loadCases } from '../conformance/runner.ts';
import { availableDatabases } from './shopDatabase.ts';

/** The queries of `dql-further.json` are model-written too, and Doctrine 2.14 computed their results in the same way. */
const [CASES, FURTHER] = [loadCases('dql'), loadCases('dql-further')];
const servers = (await availableDatabases()).filter((database) => database !== 'sqlite');

async function failuresOf(suite, cases) {
  await suite.setUp();
  try {
    const failures = [];
    for (const testCase of cases.filter((found) => !suite.waiver(found))) {
      const failure = await failureOf(suite, testCase);
      failures.push(...(failure ? [{ dql: testCase.dql, failure }] : []));
    }
    return failures;
  } finally {
    await suite.tearDown();
  }
}

describe('the results that Doctrine gives', () => {
  test.each(servers)('are also those on %s, where they do not depend on the database', async (database) => {
    expect(await failuresOf(createSuite(database), CASES)).toEqual([]);
  });

  test('hold for further queries over the whole grammar', async () => {
    expect(await failuresOf(createSuite('sqlite'), FURTHER)).toEqual([]);
  });

  test('hold in the default grammar, which also accepts short names and what Doctrine needlessly refuses', async () => {
    const cases = [...CASES, ...FURTHER.filter(({ expected }) => !expected?.error)];
    const failures = await failuresOf(createSuite('sqlite', { strict: false }), cases);
    const accepted = CASES.filter(({ area, dql }) => area === 'parser-limit' || dql === 'SELECT p FROM Product p');
    expect(failures.map(({ dql }) => dql).sort()).toEqual(accepted.map(({ dql }) => dql).sort());
  });
});
