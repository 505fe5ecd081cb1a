import * as fc from 'fast-check';
import { Application } from 'partita/console';
import { describe, expect, test } from 'vitest';
import { applicationOf, commandOf } from './support.ts';

const definition = {
  arguments: { name: { required: true }, age: { type: 'integer' }, rest: { list: true } },
  options: {
    dryRun: { type: 'boolean', short: 'd' },
    warmup: { type: 'boolean', default: true },
    colour: { type: 'boolean', negatable: true },
    limit: { type: 'integer', short: 'l', default: 10, min: 1, max: 99 },
    ratio: { type: 'number' },
    format: { choices: ['txt', 'json'], default: 'txt' },
    tag: { list: true, short: 't' },
  },
};

async function inputOf(argv, parameters = definition) {
  let seen;
  const result = await applicationOf((input) => void (seen = input), parameters).capture(argv);
  expect(result.stderr).toBe('');
  return seen;
}

describe('arguments and options', () => {
  test.each([
    ['go', { color: 'auto' }],
    ['go --color a.txt', { color: 'always', file: 'a.txt' }],
    ['go --color=never a.txt', { color: 'never', file: 'a.txt' }],
    ['go -dc a.txt', { color: 'always', dry: true, file: 'a.txt' }],
    ['go -cnever', { color: 'never' }],
    ['go -- --color', { color: 'auto', file: '--color' }],
  ])('an option with an optional value never takes the next word: %s', async (line, expected) => {
    const color = { choices: ['auto', 'always', 'never'], short: 'c', default: 'auto', implied: 'always' };
    const parameters = { arguments: { file: {} }, options: { color, dry: { type: 'boolean', short: 'd' } } };
    expect(await inputOf(line, parameters)).toEqual({ dry: false, ...expected });
  });

  test('what is left out has its default, false, an empty list or undefined', async () => {
    expect(await inputOf('go Ann')).toStrictEqual({
      name: 'Ann',
      age: undefined,
      rest: [],
      dryRun: false,
      warmup: true,
      colour: undefined,
      limit: 10,
      ratio: undefined,
      format: 'txt',
      tag: [],
    });
  });

  test.each([
    ['go Ann 42 a b', { age: 42, rest: ['a', 'b'] }],
    ['go Ann -7 --ratio -1.5e2', { age: -7, ratio: -150 }],
    ['go --dry-run Ann --no-warmup --no-colour', { name: 'Ann', dryRun: true, warmup: false, colour: false }],
    ['go Ann --no-colour --colour', { colour: true }],
    ['go Ann -dl5', { dryRun: true, limit: 5 }],
    ['go Ann -l=5 --format json', { limit: 5, format: 'json' }],
    ['go -t a --tag=b --tag= Ann', { name: 'Ann', tag: ['a', 'b', ''] }],
    ['go -- --dry-run 1 -l=5', { name: '--dry-run', dryRun: false, rest: ['-l=5'] }],
    [`-n go "Ann Lee" --tag='a "b"' -t App\\User`, { name: 'Ann Lee', tag: ['a "b"', 'App\\User'] }],
  ])('%s is read as typed values', async (line, expected) => {
    expect(await inputOf(line)).toMatchObject(expected);
  });

  test.each([
    ['go', 'The argument "name" is required.'],
    ['go Ann 4.5', 'The argument "age" must be a whole number, not "4.5".'],
    ['go Ann 9007199254740993', 'must be a whole number'],
    ['go Ann --limit=0', 'The option "--limit" must be a whole number from 1 to 99, not "0".'],
    ['go Ann --limit=', 'not ""'],
    ['go Ann --ratio=0x10', 'must be a number, not "0x10"'],
    ['go Ann --format=jsno', 'must be one of txt, json, not "jsno". Did you mean "json"?'],
    ['go Ann --tag', 'The option "--tag" needs a value.'],
    ['go Ann --tag --dry-run', 'The option "--tag" needs a value.'],
    ['go Ann --dry-run=yes', 'The option "--dry-run" takes no value.'],
    ['go Ann --dryrun', 'There is no option "--dryrun". Did you mean "--dry-run"?'],
    ['go Ann -dz', 'There is no option "-z".'],
    ['go Ann --__proto__=x', 'There is no option "--__proto__".'],
  ])('%s is refused with the usage, and the command does not run', async (line, message) => {
    const result = await applicationOf((_, io) => io.writeln('ran'), definition).capture(line);
    expect(result).toMatchObject({ exitCode: 2, stdout: '' });
    expect(result.stderr).toContain(message);
    expect(result.stderr).toContain('Usage: go [options] <name> [<age>] [<rest>...]');
  });

  test('a surplus argument and a missing required option are refused', async () => {
    const application = applicationOf(() => {}, { options: { to: { required: true } } });
    expect((await application.capture('go --to=x extra')).stderr).toContain('"extra" is one too many');
    expect((await application.capture('go')).stderr).toContain('The option "--to" is required.');
  });

  test('a run cannot change the default list of the next', async () => {
    const application = applicationOf(({ tag }, io) => io.write(tag.push('x')), {
      options: { tag: { list: true, default: ['a'] } },
    });
    await application.capture('go');
    expect((await application.capture('go')).stdout).toBe('2');
  });

  test("the host's options are read before the command, and never missed", async () => {
    const application = applicationOf(() => {}, definition, { globalOptions: { env: { short: 'e' } } });
    expect(application.peek('-e prod go Ann -d')).toEqual({ command: 'go', options: { env: 'prod' } });
    expect(application.peek('go --limit 3 --env=prod -- --env=dev').options).toEqual({ env: 'prod' });
    expect((await application.capture('go Ann -de prod')).stderr).toContain('Write "--env" apart');
  });

  test('any text arrives unchanged after "=" and after "--"', async () => {
    const text = fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom('-h', '--', '-t=x', '--tag', ''));
    const parameters = { arguments: { words: { list: true } }, options: { tag: { list: true, short: 't' } } };
    const property = fc.asyncProperty(fc.array(text), fc.array(text), async (tag, words) => {
      const argv = ['go', ...tag.map((value) => `--tag=${value}`), '--', ...words];
      expect(await inputOf(argv, parameters)).toEqual({ tag, words });
    });
    await fc.assert(property, { seed: 1, numRuns: 100 });
  });

  test('any line either runs or is refused as a usage error', async () => {
    const application = applicationOf(() => {}, definition);
    const pieces = fc.constantFrom('-', '--', '=', 'd', 'l', 't', 'h', 'v', '5', 'no-', 'tag', 'colour', 'é');
    const words = fc.array(fc.string({ unit: pieces, maxLength: 4 }), { maxLength: 5 });
    const property = fc.asyncProperty(words, async (argv) => {
      expect([0, 2]).toContain((await application.capture(['go', ...argv])).exitCode);
    });
    await fc.assert(property, { seed: 2, numRuns: 200 });
  });
});

test.each([
  [undefined, 'it has no definition'],
  [{ name: 'a b' }, '"a b" cannot be a name'],
  [{ name: 'a', descripton: '' }, 'Did you mean "description"?'],
  [{ name: 'a', options: { x: { type: 'int' } } }, 'has the type "int"'],
  [{ name: 'a', options: { x: { default: 3 } } }, 'has a number as its default, but its type is string'],
  [{ name: 'a', options: { x: { choices: ['a'], default: 'b' } } }, 'has a default that must be one of a'],
  [{ name: 'a', options: { x: { required: true, default: 'b' } } }, 'is required and has a default'],
  [{ name: 'a', options: { x: { short: 'q' } } }, 'uses -q, which every command has already'],
  [{ name: 'a', options: { x: { short: 'x' }, y: { short: 'x' } } }, 'which the option "x" has already'],
  [{ name: 'a', arguments: { x: {}, y: { required: true } } }, '"y" follows an optional one'],
  [{ name: 'a', arguments: { x: { list: true }, y: {} } }, '"y" follows a list'],
  [{ name: 'a', arguments: { x: {} }, options: { x: {} } }, 'both an argument and an option'],
])('the definition %j is refused', (wrong, message) => {
  expect(() => new Application().add(commandOf(wrong))).toThrow(message);
});
