import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';

/*
 * A suite is `suites/<name>.ts`, for the cases in `cases/<name>.json` or `cases/doctrine/<name>.json`. It exports:
 *   run(testCase)                 the result in the form of `expected`
 *   waiver(testCase)              optional: the reason why a case does not apply
 *   matches(actual, testCase)     optional: a comparison in place of `isSame`
 *   setUp(), tearDown()           optional
 */

export function suiteNames() {
  return readdirSync(join(import.meta.dirname, 'suites'))
    .filter((file) => file.endsWith('.ts'))
    .map((file) => file.slice(0, -3));
}

export function loadSuite(name) {
  return import(/* @vite-ignore */ join(import.meta.dirname, 'suites', `${name}.ts`));
}

export function loadCases(name, file) {
  const own = ['cases', 'cases/doctrine'].map((folder) => join(import.meta.dirname, folder, `${name}.json`));
  return JSON.parse(readFileSync(file ?? own.find(existsSync), 'utf8'));
}

/** Deep and type-strict, but for the order of keys, and `[]` equals `{}`. */
function isSame(actual, expected) {
  if (typeof actual !== 'object' || typeof expected !== 'object' || actual === null || expected === null) {
    return actual === expected;
  }
  const keys = Object.keys(expected);
  const isPlain = Array.isArray(actual) || [Object.prototype, null].includes(Object.getPrototypeOf(actual));
  return (
    isPlain &&
    (keys.length === 0 || Array.isArray(actual) === Array.isArray(expected)) &&
    Object.keys(actual).length === keys.length &&
    keys.every((key) => Object.hasOwn(actual, key) && isSame(actual[key], expected[key]))
  );
}

/** Runs one case, and returns what is wrong with it, or undefined. */
export async function failureOf(suite, testCase) {
  let actual;
  try {
    actual = await suite.run(structuredClone(testCase));
  } catch (error) {
    return `threw ${inspect(error)}`;
  }
  const passes = suite.matches ? suite.matches(actual, testCase) : isSame(actual, testCase.expected);
  const show = (value) => inspect(value, { depth: null, breakLength: Infinity, compact: true });
  return passes ? undefined : `expected ${show(testCase.expected)}\n  but got  ${show(actual)}`;
}
