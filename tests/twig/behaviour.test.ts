import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { render, twigWith } from './support.ts';

// The templates are model-written; each result is what Twig 3.5 gave on PHP 8.2. `{#s#}` turns on strict variables.
const read = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8');
const { context, templates } = JSON.parse(read('behaviour-setup.json'));
const cases = read('behaviour.jsonl')
  .trimEnd()
  .split('\n')
  .map((line) => JSON.parse(line));

const lenient = twigWith(templates, { onDeprecation() {} });
const strict = twigWith(templates, { strictVariables: true });

function outcomeOf(code, variables) {
  try {
    const result = (code.startsWith('{#s#}') ? strict : lenient).createTemplate(code).render(variables);
    return typeof result === 'string' ? result : result.catch((error) => ({ error: error.code }));
  } catch (error) {
    return { error: error.code };
  }
}

const variables = { ...context, d: new Date('2024-03-09T14:05:07Z') };

test('every tag, operator, filter, function and test gives what Twig gives, at once, and changes no variable', () => {
  const before = structuredClone(variables);
  expect(cases.map(([code]) => [code, outcomeOf(code, variables)])).toEqual(cases);
  expect(variables).toEqual(before);
});

test('they give the same when every variable is a promise', async () => {
  const promised = Object.fromEntries(Object.entries(variables).map(([name, value]) => [name, Promise.resolve(value)]));
  expect(await Promise.all(cases.map(async ([code]) => [code, await outcomeOf(code, promised)]))).toEqual(cases);
});

test.each(["day < '2030-01-01'", "'2020-01-01' <= day", 'day > 0', "day <=> 'now'", "max(day, 'now')"])(
  'a date has no order with text or a number: %s',
  async (code) => {
    await expect(async () => render(`{{ ${code} }}`, { day: new Date(0) })).rejects.toThrow(/compare a date.*date\('/);
  },
);

test('a missing template is not likened to one that shares only its ending', async () => {
  const templates = { 'base.html.twig': '' };
  const include = async (name) => render(`{% include '${name}' %}`, {}, { templates });
  await expect(include('x/k.html.twig')).rejects.toThrow(/"x\/k.html.twig"\.$/);
  await expect(include('bsae.html.twig')).rejects.toThrow('Did you mean "base.html.twig"?');
  await expect(include('base.htm.twig')).rejects.toThrow('Did you mean "base.html.twig"?');
});
