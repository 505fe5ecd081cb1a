import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import * as fc from 'fast-check';
import { Mailer } from 'partita/mailer';
import { describe, expect, onTestFinished, test } from 'vitest';
import { createProject, errorOf } from '../support/project.ts';
import { PLAIN, startSmtpServer } from './smtpServer.ts';
import { missing } from '../support/servers.ts';

const HELLO = { to: 'ann@example.com', subject: 'Hello', text: 'Hi' };
const LOGIN = 'shop:p%40ss%2Fword';
const hasOpenssl = spawnSync('openssl', ['version']).status === 0 || Boolean(missing('openssl'));

function mailerFor(dsn, options) {
  const mailer = new Mailer(dsn, { from: 'Shop <shop@example.com>', ...options });
  onTestFinished(() => mailer[Symbol.asyncDispose]());
  return mailer;
}

describe('an SMTP server', () => {
  test('gets the whole mail after STARTTLS and a login, with no trace of the blind copy', async () => {
    const server = await startSmtpServer();
    const project = createProject({ 'logo.png': Buffer.from([137, 80, 0, 255]) });
    const mailer = mailerFor(`smtp://${LOGIN}@${server.address}?verify_peer=false&local_domain=shop.example`, {
      headers: { 'X-App': 'shop', 'X-Kind': 'default' },
    });
    const message = await mailer.send({
      to: { name: 'Zoë, "Z"', address: 'zoe@example.com' },
      cc: ['Bo <bo@example.com>'],
      bcc: 'audit@example.com',
      replyTo: 'help@example.com',
      returnPath: 'bounces@example.com',
      subject: 'Grüße 🎉',
      text: 'One\n.\nTwo é',
      html: '<img src="cid:logo">',
      headers: { 'x-kind': 'own' },
      attachments: [
        { content: 'a,b', filename: 'März.csv' },
        { path: project.path('logo.png'), cid: 'logo' },
      ],
    });

    const [{ mail, ...session }] = server.received;
    expect(session).toEqual({
      from: 'bounces@example.com',
      to: ['zoe@example.com', 'bo@example.com', 'audit@example.com'],
      secure: true,
      user: 'shop',
      greeting: 'shop.example',
    });
    expect(mail).toMatchObject({
      messageId: `<${message.id}>`,
      subject: 'Grüße 🎉',
      text: 'One\n.\nTwo é',
      html: '<img src="cid:logo">',
      from: { value: [{ name: 'Shop', address: 'shop@example.com' }] },
      to: { value: [{ name: 'Zoë, "Z"', address: 'zoe@example.com' }] },
      replyTo: { text: 'help@example.com' },
    });
    expect(JSON.stringify(mail.headerLines)).not.toContain('audit');
    expect([mail.headers.get('x-app'), mail.headers.get('x-kind')]).toEqual(['shop', 'own']);
    expect(mail.attachments).toMatchObject([
      { filename: 'logo.png', contentType: 'image/png', cid: 'logo', content: Buffer.from([137, 80, 0, 255]) },
      { filename: 'März.csv', contentType: 'text/csv', contentDisposition: 'attachment', content: Buffer.from('a,b') },
    ]);
  });

  test.skipIf(!hasOpenssl)('is trusted over smtps only once its authority is given (needs openssl)', async () => {
    const project = createProject();
    const [key, cert] = [project.path('key.pem'), project.path('cert.pem')];
    const words = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -addext';
    spawnSync('openssl', [...words.split(' '), 'subjectAltName=IP:127.0.0.1', '-keyout', key, '-out', cert]);
    const server = await startSmtpServer({ secure: true, key: readFileSync(key), cert: readFileSync(cert) });

    const error = await errorOf(mailerFor(`smtps://${LOGIN}@${server.address}`).send(HELLO));
    expect(error.message).toContain('ca_file');
    await mailerFor(`smtps://${LOGIN}@${server.address}?ca_file=${encodeURIComponent(cert)}`).send(HELLO);
    expect(server.received).toMatchObject([{ secure: true }]);
  });

  test('without STARTTLS never sees the password, unless the DSN allows it', async () => {
    const server = await startSmtpServer({ disabledCommands: ['STARTTLS'], allowInsecureAuth: true });
    const error = await errorOf(mailerFor(`smtp://${LOGIN}@${server.address}`).send(HELLO));
    expect(error.message).toContain('require_tls=false');
    expect(server.logins).toEqual([]);

    await mailerFor(`smtp://${LOGIN}@${server.address}?require_tls=false`).send(HELLO);
    expect(server.logins).toEqual([{ username: 'shop', secure: false }]);
  });

  test('that refuses the login gives an error without the password', async () => {
    const server = await startSmtpServer();
    const error = await errorOf(mailerFor(`smtp://shop:hunter2@${server.address}?verify_peer=0`).send(HELLO));
    expect(error).toMatchObject({ code: 'transport_failed', message: expect.stringContaining('Wrong password') });
    expect(error.message).not.toContain('hunter2');
  });

  test('that refuses one recipient gives an error that names it', async () => {
    const server = await startSmtpServer(PLAIN);
    const error = await errorOf(mailerFor(`smtp://${server.address}`).send({ ...HELLO, cc: 'nobody@example.com' }));
    expect(error).toMatchObject({
      code: 'recipients_rejected',
      message: expect.stringContaining('nobody@example.com'),
    });
    expect(server.received).toMatchObject([{ to: ['ann@example.com'] }]);
  });

  test('that does not answer gives an error after the timeout', async () => {
    const server = await startSmtpServer({ ...PLAIN, onConnect() {} });
    const error = await errorOf(mailerFor(`smtp://${server.address}?timeout=0.05`).send(HELLO));
    expect(error).toMatchObject({ code: 'transport_failed', message: expect.stringContaining(server.address) });
  });

  test('gets a burst on no more connections than allowed', async () => {
    const server = await startSmtpServer({ ...PLAIN, maxClients: 2 });
    const mailer = mailerFor(`smtp://${server.address}?max_connections=2`);
    await Promise.all(Array.from({ length: 8 }, () => mailer.send(HELLO)));
    expect(server.received).toHaveLength(8);
  });

  test('gets a subject as it was written, on lines that SMTP allows', async () => {
    const server = await startSmtpServer(PLAIN);
    const mailer = mailerFor(`smtp://${server.address}`);
    for (const subject of ['Re: =?utf-8?q?one=0D=0Atwo?=', `See ${'x'.repeat(1200)}`, '=? é 🎉 '.repeat(20).trim()]) {
      await mailer.send({ ...HELLO, subject });
      const { mail } = server.received.pop();
      expect(mail.subject).toBe(subject);
      expect(mail.headerLines.map(({ line }) => line).join('\n')).not.toMatch(/.{999}/);
    }
  });

  test('gets no further header or recipient, whatever the name, the subject and the file name hold', async () => {
    const server = await startSmtpServer(PLAIN);
    const mailer = mailerFor(`smtp://${server.address}`);
    const pieces = [
      '\r\n',
      '\n',
      '\r',
      '\0',
      '\u2028',
      'Bcc: ',
      'eve@example.com',
      ',',
      ';',
      '<',
      '>',
      '"',
      '\\',
      'é',
      ' ',
    ];
    const text = fc.array(fc.constantFrom(...pieces), { minLength: 1 }).map((parts) => `x${parts.join('')}`);
    const property = fc.asyncProperty(text, fc.boolean(), async (input, asObject) => {
      await mailer.send({
        to: asObject ? { name: input, address: 'ann@example.com' } : `${input} <ann@example.com>`,
        subject: input,
        text: input,
        attachments: [{ content: 'x', filename: input }],
      });
      const { mail, to } = server.received.pop();
      expect(to).toEqual(['ann@example.com']);
      expect(mail.to.value.map(({ address }) => address)).toEqual(['ann@example.com']);
      expect([...mail.headers.keys()].sort().join()).toBe('content-type,date,from,message-id,mime-version,subject,to');
      expect(mail.attachments.map(({ headers }) => headers.size)).toEqual([3]);
    });
    await fc.assert(property, { seed: 8, numRuns: 30 });
  });
});
