import { resolve } from 'node:path';
import { failureOf, loadCases, loadSuite, suiteNames } from './runner.ts';

process.env.TZ = 'UTC';
const [name, file] = process.argv.slice(2);
if (!suiteNames().includes(name)) {
  console.error(`Usage: npm run conformance -- SUITE [FILE]\nSuites: ${suiteNames().join(', ')}`);
  process.exit(2);
}

const cases = loadCases(name, file && resolve(process.env.INIT_CWD ?? '.', file));
const suite = await loadSuite(name);
const counts = { passed: 0, failed: 0, waived: 0 };
await suite.setUp?.();
for (const testCase of cases) {
  const reason = suite.waiver?.(testCase);
  const failure = reason ? undefined : await failureOf(suite, testCase);
  if (reason || failure) {
    console.log(reason ? `waived ${testCase.id}: ${reason}` : `FAILED ${testCase.id}\n  ${failure}`);
  }
  counts[reason ? 'waived' : failure ? 'failed' : 'passed']++;
}
await suite.tearDown?.();
console.log(`${counts.passed} passed, ${counts.failed} failed, ${counts.waived} waived`);
process.exitCode = counts.failed > 0 || cases.length === 0 ? 1 : 0;
