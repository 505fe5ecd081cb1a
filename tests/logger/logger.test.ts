import { Logger } from 'partita/logger';
import { expect, onTestFinished, test, vi } from 'vitest';
import { readLog } from '../operations/processes.ts';
import { createProject } from '../support/project.ts';

function logged(write, options = {}) {
  const path = createProject().path('logs/test.log');
  const logger = new Logger({ level: 'info', path, ...options });
  write(logger);
  logger[Symbol.dispose]();
  return readLog(path);
}

test('records at or above the level are written as JSON lines with their channel', () => {
  const records = logged((logger) => {
    logger.debug('dropped');
    logger.channel('audit').warn('100%s kept\n{"level":"error"}', { id: 7n });
  });
  expect(records).toMatchObject([
    { level: 'warn', channel: 'audit', message: '100%s kept\n{"level":"error"}', context: { id: '7' } },
  ]);
});

test('secrets are hidden at any depth, and so are passwords in URLs', () => {
  const [record] = logged(
    (logger) =>
      logger.info('At redis://app:hunter2@127.0.0.1', {
        user: { passwordHash: 'x', iban: 'y', name: 'kept' },
        headers: new Map([['Cookie', 'z']]),
      }),
    { redact: ['iban'] },
  );
  expect(record.message).toBe('At redis://app:[redacted]@127.0.0.1');
  expect(record.context).toEqual({
    user: { passwordHash: '[redacted]', iban: '[redacted]', name: 'kept' },
    headers: { Cookie: '[redacted]' },
  });
});

test('an error is written with its causes, and a cycle ends', () => {
  const loop = {};
  loop.self = loop;
  const [{ context }] = logged((logger) =>
    logger.error('Failed', { error: new Error('outer', { cause: new TypeError('inner') }), loop }),
  );
  expect(context.error).toMatchObject({
    message: 'outer',
    stack: expect.stringContaining('logger.test.ts'),
    cause: { type: 'TypeError', message: 'inner' },
  });
  expect(context.loop).toEqual({ self: '[circular]' });
});

test('the terminal gets one line per record, whatever the message holds', () => {
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  onTestFinished(() => write.mockRestore());
  new Logger({ level: 'silent', path: 'stderr', terminal: 'info' }).info('a\nb\u001b[2J', { id: 1 });
  expect(write.mock.calls[0][0]).toContain('[app] a\\x0ab\\x1b[2J');
  expect(write.mock.calls[0][0].split('\n')).toHaveLength(2);
});

test('the terminal shows each line of a logged error once', () => {
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  onTestFinished(() => write.mockRestore());
  const error = new TypeError('No table.\nSELECT 1');
  new Logger({ level: 'silent', path: 'stderr', terminal: 'info' }).error(error.message, { error });
  expect(write.mock.calls[0][0]).toMatch(/\[app\] No table\.\S*\n {4}TypeError:\n {4}SELECT 1\n +at /);
});

test('an unknown level is refused with the nearest one', () => {
  expect(() => new Logger({ level: 'warm', path: 'stderr' })).toThrow('Did you mean "warn"?');
});

test('services get a channel by argument name or by tag, and processors add fields', async () => {
  const project = createProject({
    'config/config.yml': `
      framework: { logger: { channels: [audit_trail] } }
      services:
        App\\: { resource: ../app }
        App\\Shop: { tags: [{ name: logger, channel: shop }] }
    `,
    'app/Shop.ts': `
      import type { LoggerInterface, LogProcessorInterface } from 'partita/logger';
      export class Shop { constructor(logger: LoggerInterface) { logger.info('shop'); } }
      export class Bank { constructor(logger: LoggerInterface, auditTrailLogger: LoggerInterface) { logger.info('bank'); auditTrailLogger.info('audit'); } }
      export class Region implements LogProcessorInterface { process(record) { record.extra.region = 'north'; } }
    `,
  });
  const { container } = await project.boot();
  await container.get('App\\Shop');
  await container.get('App\\Shop#Bank');
  const records = readLog(project.path('var/logs/test.log'));
  expect(records.map(({ channel, message, region }) => `${channel} ${message} ${region}`)).toEqual([
    'shop shop north',
    'app bank north',
    'audit_trail audit north',
  ]);
});

test.runIf(process.platform === 'linux')('on a full disk, records go to standard error after one warning', () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  const print = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => vi.restoreAllMocks());
  const logger = new Logger({ level: 'info', path: '/dev/full' });
  onTestFinished(() => logger[Symbol.dispose]());
  logger.info('First.');
  logger.info('Second.');
  expect(warn.mock.calls).toEqual([[expect.stringContaining('ENOSPC')]]);
  expect(print.mock.calls.map(([line]) => JSON.parse(line).message)).toEqual(['First.', 'Second.']);
});
