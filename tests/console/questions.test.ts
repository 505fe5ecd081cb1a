import { Readable } from 'node:stream';
import * as fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { applicationOf, createTerminal } from './support.ts';

const interview = applicationOf(async (_, io) => {
  io.json([
    await io.ask('Name?', { default: 'Ann', validate: (name) => (name.length < 2 ? 'Too short.' : undefined) }),
    await io.ask('Password?', { hidden: true, default: 'unseen' }),
    await io.confirm('Sure?', { default: true }),
    await io.choice('Role?', ['user', 'admin'], { default: 'user' }),
    await io.choices('Days?', ['mon', 'tue'], { default: [] }),
  ]);
});
const DEFAULTS = ['Ann', 'unseen', true, 'user', []];

describe('from a pipe', () => {
  test('each question takes a line, whatever the line ends', async () => {
    const { stdout, stderr } = await interview.capture('go', {
      stdin: '\uFEFF Zoë \r\n pass \r\nNO\r\nadmin\nmon, tue',
    });
    expect(JSON.parse(stdout)).toEqual(['Zoë', ' pass ', false, 'admin', ['mon', 'tue']]);
    expect(stderr).toBe('Name? [Ann]\nPassword?\nSure? (Y/n)\nRole? (user, admin) [user]\nDays? (mon, tue)\n');
  });

  test('any lines arrive whole, in either encoding and however the bytes are cut', async () => {
    const line = fc.string({ unit: fc.constantFrom('a', ' ', 'é', '界', '👍'), minLength: 1 });
    const form = fc.tuple(
      fc.constantFrom('utf8', 'utf16le'),
      fc.constantFrom('\n', '\r\n', '\r'),
      fc.integer({ min: 1, max: 5 }),
    );
    const property = fc.asyncProperty(fc.array(line), form, async (lines, [encoding, end, size]) => {
      const bytes = Buffer.from(`\uFEFF${lines.join(end)}`, encoding);
      const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
        bytes.subarray(at * size, (at + 1) * size),
      );
      const answers = [];
      await applicationOf(async (_, io) => {
        while (answers.length < lines.length) {
          answers.push(await io.ask('Next?', { hidden: true }));
        }
      }).run('go', { ...createTerminal(), stdin: Readable.from(chunks) });
      expect(answers).toEqual(lines);
    });
    await fc.assert(property, { seed: 4, numRuns: 50 });
  });

  test('another encoding and an endless line are refused', async () => {
    expect((await interview.capture('go', { stdin: Buffer.from('Zoë\n', 'latin1') })).stderr).toContain(
      'Save them as UTF-8',
    );
    expect((await interview.capture('go', { stdin: 'x'.repeat(2 ** 20 + 1) })).stderr).toContain('is longer than');
  });

  test('empty lines and the end of the input take the defaults', async () => {
    expect(JSON.parse((await interview.capture('go', { answers: ['', ''] })).stdout)).toEqual(DEFAULTS);
  });

  test.each([
    [['A'], 'The answer to "Name?" is refused: Too short.'],
    [['', '', 'maybe'], 'Answer yes or no.'],
    [['', '', '', 'amdin'], 'Did you mean "admin"?'],
    [['', '', '', '', 'mon,sun'], '"sun" is not one of mon, tue.'],
  ])('the answers %j fail the command', async (answers, message) => {
    expect(await interview.capture('go', { answers })).toMatchObject({
      exitCode: 1,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });
});

test.each(['-n', '--no-interaction'])('%s takes the defaults and reads nothing', async (flag) => {
  const { stdout, stderr } = await interview.capture(['go', flag], { answers: ['Bob'] });
  expect([JSON.parse(stdout), stderr]).toEqual([DEFAULTS, '']);
});

test.each([
  ['go -n', 'interaction is off'],
  ['go -q', 'interaction is off'],
  ['go', 'the input has ended'],
])('"%s" fails on a question that has no default', async (line, reason) => {
  const { exitCode, stderr } = await applicationOf((_, io) => io.confirm('Drop it?')).capture(line);
  expect(exitCode).toBe(1);
  expect(stderr).toContain(`The question "Drop it?" has no default answer, and ${reason}`);
});

describe('on a terminal', () => {
  async function type(terminal, steps) {
    for (const [prompt, keys] of steps) {
      await vi.waitFor(() => expect(terminal.stderr.text).toContain(prompt), { interval: 5, timeout: 30_000 });
      terminal.stdin.write(keys);
    }
  }

  test('keys answer the prompts, a refused answer is asked again, and a password stays unseen', async () => {
    const terminal = createTerminal();
    const run = interview.run('go', terminal);
    await type(terminal, [
      ['Name?', 'B\r'],
      ['Too short.', 'ob\r'],
      ['Password?', 'hunter2\r'],
      ['Sure?', 'n'],
      ['Role?', '\x1b[B\r'],
      ['Days?', ' \r'],
    ]);
    expect(await run).toBe(0);
    expect(JSON.parse(terminal.stdout.text)).toEqual(['Bob', 'hunter2', false, 'admin', ['mon']]);
    expect(terminal.stderr.text).not.toContain('hunter2');
  });

  test('Ctrl+C cancels the command', async () => {
    const terminal = createTerminal();
    const run = interview.run('go', terminal);
    await type(terminal, [['Name?', '\x03']]);
    expect([await run, terminal.stdout.text]).toEqual([130, '']);
  });
});
