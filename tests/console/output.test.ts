import { Writable } from 'node:stream';
import { stripVTControlCharacters } from 'node:util';
import * as fc from 'fast-check';
import { style } from 'partita/console';
import { describe, expect, test } from 'vitest';
import { applicationOf, createTerminal } from './support.ts';

const printed = (print, flags = '') => applicationOf((_, io) => print(io)).capture(`go ${flags}`);

test.each([
  ['-q', 'always '],
  ['', 'always normal '],
  ['-v', 'always normal 1 '],
  ['-v --verbose', 'always normal 1 2 '],
  ['-vvv', 'always normal 1 2 3 '],
])('the verbosity "%s" prints "%s"', async (flags, expected) => {
  const { stdout } = await printed((io) => {
    io.verbose(-1).write('always ');
    io.write('normal ');
    [1, 2, 3].forEach((level) => io.verbose(level).write(level, ' '));
  }, flags);
  expect(stdout).toBe(expected);
});

test('warnings and errors go to stderr, and -q keeps only errors', async () => {
  const print = (io) => ['success', 'warning', 'error'].forEach((method) => io[method](method));
  expect(await printed(print)).toMatchObject({
    stdout: '[OK] success\n',
    stderr: '[WARNING] warning\n[ERROR] error\n',
  });
  expect(await printed(print, '-q')).toMatchObject({ stdout: '', stderr: '[ERROR] error\n' });
});

test.each([
  [{}, '', true],
  [{ isTTY: false }, '', false],
  [{ env: { NO_COLOR: '1' } }, '', false],
  [{ env: { TERM: 'dumb' } }, '', false],
  [{}, '--no-ansi', false],
  [{ isTTY: false, env: { NO_COLOR: '1' } }, '--ansi', true],
  [{ isTTY: false, env: { FORCE_COLOR: '1' } }, '', true],
])('on the terminal %j with "%s", colours are on: %s', async (options, flags, isColoured) => {
  const terminal = createTerminal(options);
  await applicationOf((_, io) => io.write(style('hi', 'green'))).run(`go ${flags}`, terminal);
  expect(terminal.stdout.text).toBe(isColoured ? '\x1b[32mhi\x1b[39m' : 'hi');
});

describe("users' text", () => {
  test('is neither markup nor a terminal command', async () => {
    const { stdout } = await printed((io) => io.write('<info>a</info>\x1b[2J\rb\x9b\tc\r\n'), '--ansi');
    expect(stdout).toBe('<info>a</info>\\x1b[2J\\x0db\\x9b\tc\r\n');
  });

  test('lets no control character through any method, and JSON still reads back', async () => {
    const text = fc.string({ unit: fc.constantFrom('\x1b', '\x07', '\b', '\x7f', '\x9b', '\0', '\n', '[', '界', 'a') });
    const property = fc.asyncProperty(text, async (value) => {
      const { stdout, stderr } = await printed(async (io) => {
        io.table([value], [[style(value, 'red')]]);
        io.listing([value]);
        io.progressBar(1).advance(1, value);
        await io.choice(value, [value], { default: value });
        throw new Error(value);
      });
      const json = (await printed((io) => io.json(value))).stdout;
      expect((stdout + stderr + json).replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
      expect(JSON.parse(json)).toBe(value);
    });
    await fc.assert(property, { seed: 3, numRuns: 30 });
  });

  test('passes through raw() as it is', async () => {
    expect((await printed((io) => io.raw('a\rb\0'))).stdout).toBe('a\rb\0');
  });
});

test('a table aligns wide characters, numbers and cells of several lines, with colours too', async () => {
  const print = (io) =>
    io.table(
      ['Name', 'Count', 'Note'],
      [
        ['日本語', 5, style('one\ntwo', 'red')],
        ['e\u0301👍', 1200],
      ],
    );
  const expected = [
    'Name    Count  Note',
    '------  -----  ----',
    '日本語      5  one',
    '               two',
    'e\u0301👍      1200',
    '',
  ];
  expect((await printed(print)).stdout.split('\n')).toEqual(expected);
  expect(stripVTControlCharacters((await printed(print, '--ansi')).stdout).split('\n')).toEqual(expected);
});

describe('a progress bar', () => {
  test('writes a line for each tenth into a pipe, and nothing to stdout', async () => {
    const { stdout, stderr } = await printed(async (io) => {
      let sum = 0;
      for await (const item of io.progress(Array(1000).fill(2))) {
        sum += item;
      }
      io.write(sum);
    });
    expect(stdout).toBe('2000');
    expect(stderr.trimEnd().split('\n')).toHaveLength(11);
    expect(stderr).toMatch(/\n 500\/1000 \[={12}-{12}\] {2}50%\n[^]*1000\/1000 \[={24}\] 100%\n$/);
  });

  test('fits the terminal, gives way to other output, and ends where the command stopped', async () => {
    const terminal = createTerminal({ columns: 20, env: { NO_COLOR: '1' } });
    await applicationOf((_, io) => {
      const bar = io.progressBar(4);
      io.warning('mind');
      bar.advance(1, 'first');
    }).run('go', terminal);
    expect(terminal.stderr.text).toMatch(
      /^0\/4 \[-{14}\r.\[2K\[WARNING\] mind\n[^]*1\/4 \[={6}-{18}\] {2}25% first\n$/,
    );
  });
});

describe('a stream', () => {
  const failingWith = (code) =>
    new Writable({ write: (_chunk, _encoding, done) => done(Object.assign(new Error(code), { code })) });

  test('that is slow has taken everything when the run ends', async () => {
    let text = '';
    const stdout = new Writable({ write: (chunk, _encoding, done) => setImmediate(() => ((text += chunk), done())) });
    await applicationOf((_, io) => [1, 2, 3].forEach((item) => io.write(item))).run('go', {
      ...createTerminal(),
      stdout,
    });
    expect(text).toBe('123');
  });

  test('whose reader has gone is no error, and aborts io.signal', async () => {
    const terminal = { ...createTerminal(), stdout: failingWith('EPIPE') };
    const application = applicationOf((_, io) => (io.writeln('a'), io.writeln('b'), io.signal.aborted ? 0 : 5));
    expect([await application.run('go', terminal), terminal.stderr.text]).toEqual([0, '']);
  });

  test('on a full disk fails the run', async () => {
    const terminal = { ...createTerminal(), stdout: failingWith('ENOSPC') };
    expect(await applicationOf((_, io) => io.writeln('a')).run('go', terminal)).toBe(1);
    expect(terminal.stderr.text).toContain('Cannot write the output: ENOSPC');
  });
});
