import * as fc from 'fast-check';
import { ExpressionError, ExpressionLanguage } from 'partita/expression-language';
import { expect, test } from 'vitest';
import { errorOf } from '../support/project.ts';

const language = new ExpressionLanguage({
  functions: { upper: (text) => text.toUpperCase(), granted: async (yes) => yes },
});
language.register('variable', (variables, name) => variables[name], { needsVariables: true });

test.each([
  ['upper(variable("name"))', 'ANN'],
  ['user.boss?.name.first', null],
  ['user.age ?? user["x"]["y"] ?? 1_000 /* a comment */ + .5', 1000.5],
  ['name starts with "A" and name ends with "n" and name contains "nn"', true],
  ['true xor 1 << 3 == 8', false],
  ['"b" in tags and roles.has("admin")', true],
  ['"9007199254740993" == "9007199254740992"', false],
])('%s is %j', (source, value) => {
  const variables = { name: 'Ann', user: { boss: null }, tags: new Set('ab'), roles: new Set(['admin']) };
  expect(language.evaluate(source, variables)).toBe(value);
});

test('an expression is compiled once, in a cache of bounded size', () => {
  const small = new ExpressionLanguage({ cacheSize: 1 });
  const first = small.compile('1');
  expect(small.compile('1')).toBe(first);
  small.compile('2');
  expect(small.compile('1')).not.toBe(first);
});

test('it lists its variables, and its calls with their literal arguments', () => {
  const { variables, calls } = language.compile('upper("a") ~ container.get("b", -1, c)');
  expect(variables).toEqual(['container', 'c']);
  expect(calls).toEqual([
    { kind: 'function', name: 'upper', variable: undefined, arguments: ['a'] },
    { kind: 'method', name: 'get', variable: 'container', arguments: ['b', -1, undefined] },
  ]);
});

test('a promise is waited for by the async forms, and is never taken for true by the others', async () => {
  const expression = language.compile('granted(false) or not granted(true)');
  expect(await expression.testAsync()).toBe(false);
  expect(() => expression.test()).toThrow('evaluateAsync()');
});

test('nothing leads to a constructor, a prototype or a method of the language', async () => {
  class Thing {}
  const names = [
    'constructor',
    '__proto__',
    'prototype',
    '__lookupGetter__',
    'hasOwnProperty',
    'call',
    'push',
    'clear',
  ];
  for (const x of [{}, [], 'text', new Map(), new Thing(), Thing, () => 1]) {
    for (const source of names.flatMap((name) => [`x.${name}`, `x.${name}()`, `x["${name}"]`])) {
      expect((await errorOf(() => language.evaluate(source, { x }))).code).toBe('runtime');
    }
  }
  expect(() => language.evaluate('constructor')).toThrow('There is no variable');
  expect(Object.keys(language.evaluate('{__proto__: {a: 1}}'))).toEqual(['__proto__']);
});

test.each([
  ['1 + usre', 'There is no variable "usre". Did you mean "user"? At character 5 of the expression: 1 + usre'],
  ['uper("a")', 'Did you mean "upper"?'],
  ['user.nmae', 'Did you mean "name"?'],
  ['user = 1', 'Compare with "=="'],
  ['false and "a" matches "a"', 'Put it between delimiters'],
])('%s gets an error with the fix', (source, message) => {
  expect(() => language.evaluate(source, { user: { name: 'Ann' } })).toThrow(message);
});

test.each([
  ['length', `"${'a'.repeat(10_000)}"`],
  ['nesting', '['.repeat(101)],
  ['a chain of operators', '1+'.repeat(501) + 1],
  ['a chain of accesses', `a${'.a'.repeat(501)}`],
])('there is a limit on %s', async (_, source) => {
  expect((await errorOf(() => language.compile(source))).code).toBe('limit_exceeded');
});

test('arithmetic has the precedence that JavaScript gives it', async () => {
  const step = fc.tuple(fc.constantFrom('+', '-', '*', '/'), fc.integer({ min: 1, max: 9 }));
  const property = fc.property(fc.array(step), (steps) => {
    const source = `1 ${steps.flat().join(' ')}`;
    expect(language.evaluate(source)).toBe(new Function(`return ${source}`)());
  });
  await fc.assert(property, { seed: 1 });
});

test('any run of tokens gives a value or an ExpressionError', async () => {
  const words = `a 1 "s" ' ( ) [ ] { } , . .. : ? ?? ?. | - not in matches ~ ** / % <<`.split(' ');
  const property = fc.property(fc.array(fc.constantFrom(...words), { maxLength: 6 }), (parts) => {
    try {
      language.evaluate(parts.join(' '), { a: [1] });
    } catch (error) {
      expect(error).toBeInstanceOf(ExpressionError);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 1000 });
});
