import { useApplication } from 'partita/testing';
import { beforeAll, describe, expect, test } from 'vitest';
import { errorOf } from '../support/project.ts';
import { describeClient } from './client.ts';
import { describeRollback } from './rollback.ts';
import { createSite } from './site.ts';

const site = createSite();

describeClient(site);
describeRollback(site);

describe('an application under test', () => {
  const app = useApplication(site.kernel);
  let early;
  beforeAll(async () => void (early = await errorOf(() => app.get('logger'))));

  test('replaces private services by class and by id', async () => {
    const { Greeter } = await site.project.import('app/Greeter.ts');
    await app.replace(Greeter, { greet: () => 'Fake' });
    const logger = { channel: () => logger, debug() {}, info() {} };
    await app.replace('logger', logger);
    expect(await app.get('logger')).toBe(logger);
    expect((await app.client().get('/greet')).body).toBe('Fake');
    expect((await errorOf(app.replace(Greeter, {}))).message).toContain('already in use');
  });

  test('gives the next test the real service, as the class that the test imports', async () => {
    const { Greeter } = await site.project.import('app/Greeter.ts');
    expect(await app.get('App\\Greeter')).toBeInstanceOf(Greeter);
    expect(early.code).toBe('no_test');
  });

  test('shows the mail that was sent', async () => {
    await expect(app).not.toHaveSentMail();
    await app.client().get('/mail');
    await expect(app).toHaveSentMail({ to: 'ann@example.com', subject: 'Welcome' }, 1);
    expect((await (await app.mailbox()).one()).text).toBe('Hi');
    const { message } = await errorOf(expect(app).toHaveSentMail({ to: 'bob@example.com' }));
    expect(message).toContain('Sent "Welcome" to ann@example.com');
  });

  test('runs a command with answers, and shows its output when the exit code is another', async () => {
    const result = await app.runCommand('app:greet', { answers: ['Ann'] });
    expect(result).toHaveExitCode(0);
    expect((await errorOf(() => expect(result).toHaveExitCode(1))).message).toContain('it is 0.\n\nHello Ann');
  });
});

describe('a preparation that fails', () => {
  const app = useApplication(site.kernel, { migrate: true });

  test('names its command', async () => {
    expect((await errorOf(app.boot())).message).toContain('"doctrine:migrations:migrate" failed');
  });
});
