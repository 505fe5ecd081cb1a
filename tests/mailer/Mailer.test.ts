import { readdirSync } from 'node:fs';
import { EventDispatcher } from 'partita/event-dispatcher';
import { Mailbox, Mailer, MailFailedEvent, MailSendingEvent, MailSentEvent } from 'partita/mailer';
import { runInScope, Scope } from 'partita/scope';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createProject, errorOf } from '../support/project.ts';

const from = 'shop@example.com';
const HELLO = { to: 'ann@example.com', subject: 'Hello', text: 'Hi' };
const send = (email, options) => new Mailer('memory://', { from, ...options }).send({ ...HELLO, ...email });

function observed(deliver = async () => {}) {
  const [sent, errors, events] = [[], [], new EventDispatcher()];
  const logger = { info() {}, error: (text, context) => errors.push({ text, ...context }) };
  const transport = { send: (message) => deliver().then(() => void sent.push(message.subject)) };
  return { mailer: new Mailer(transport, { from, events, logger }), sent, errors, events };
}

describe('a mail', () => {
  test.each([
    [{ to: 'ann@example.com, eve@example.com' }, 'not one mail address'],
    [{ to: 'ann@example.com\r\nBcc: eve@example.com' }, 'not one mail address'],
    [{ cc: { address: 'ann' } }, 'in "cc"'],
    [{ to: null }, 'in "to"'],
    [{ to: [] }, 'no recipient'],
    [{ text: undefined }, 'needs a body'],
    [{ html: { path: 'package.json' } }, 'as a string'],
    [{ subjet: 'x' }, 'Did you mean "subject"'],
    [{ headers: { 'X-Note': 'a\nBcc: eve@example.com' } }, 'one line'],
    [{ headers: { 'X-A: b\nBcc': 'c' } }, 'name of a mail header'],
    [{ headers: { BCC: 'eve@example.com' } }, 'written by the mailer'],
    [{ attachments: [{ content: 'x' }] }, 'with a "filename"'],
    [{ attachments: [{ path: 'missing.pdf' }] }, 'missing.pdf'],
    [{ attachments: [{ content: 'x', filename: 'a', contentType: 'a/b\nX: y' }] }, 'not a media type'],
    [{ attachments: [{ content: 'x', cid: 'a>\nX: y' }] }, 'cannot be a "cid"'],
    [{ template: 'a.html.twig' }, 'TwigBundle'],
  ])('with %j is refused', async (email, text) => {
    expect(await errorOf(send(email))).toMatchObject({ code: 'invalid_email', message: expect.stringContaining(text) });
  });

  test('needs a sender', async () => {
    expect((await errorOf(send({}, { from: undefined }))).message).toContain('MAILER_FROM');
  });

  test('may have quoted names and international addresses', async () => {
    const { to } = await send({ to: ['"Doe, J." <o\'doe+x@example.com>', ' jörg@müller.example '] });
    expect(to).toEqual([
      { name: 'Doe, J.', address: "o'doe+x@example.com" },
      { name: '', address: 'jörg@müller.example' },
    ]);
  });

  test('with only HTML gets a text that keeps paragraphs and links', async () => {
    const html = `<head><title>T</title><style>p{}</style></head><h1>Tom &amp;
      Ann</h1><p>Go <a href="https://example.com/?a=1&amp;b=2">here</a>.<br>&lt;b&gt;</p><ul><li>a<li>b</ul>`;
    expect((await send({ text: undefined, html })).text).toBe(
      'Tom & Ann\n\nGo here <https://example.com/?a=1&b=2>.\n<b>\n\n- a\n- b',
    );
  });

  test('goes only to the overriding and the allowed recipients, and keeps its headers', async () => {
    const message = await send(
      { cc: 'Bo@Team.example', bcc: ['cy@notteam.example', 'di@example.com'] },
      { recipients: ['qa@example.com'], allowedRecipients: ['@team.example', 'di@example.com'] },
    );
    expect(message.envelope.to).toEqual(['qa@example.com', 'Bo@Team.example', 'di@example.com']);
    expect(message.to).toMatchObject([{ address: 'ann@example.com' }]);
  });
});

describe('a DSN', () => {
  test.each([
    [undefined, 'MAILER_DSN'],
    ['secret@127.0.0.1', 'must start with'],
    ['smtp://', 'not of the form'],
    ['smtp://user:secret#1@127.0.0.1', 'Percent-encode'],
    ['smtp://user:12?secret@127.0.0.1', 'Percent-encode'],
    ['smtp://user:secret%@127.0.0.1', 'starts no escape'],
    ['smtp://user:secret@127.0.0.1?verify_per=0', 'Did you mean "verify_peer"'],
    ['smtp://127.0.0.1?require_tls=maybe', 'true or false'],
    ['memory://?keep=0', 'above 0'],
  ])('%s is refused without showing a password', async (dsn, text) => {
    const { message } = await errorOf(() => new Mailer(dsn).transport);
    expect(message).toContain(text);
    expect(message).not.toContain('secret');
  });
});

describe('sendLater', () => {
  test('sends when the scope ends, in order', async () => {
    const { mailer, sent } = observed();
    await runInScope(async () => {
      await mailer.sendLater({ ...HELLO, subject: 'first' });
      await mailer.sendLater({ ...HELLO, subject: 'second' });
      await new Promise(setImmediate);
      expect(sent).toEqual([]);
    });
    expect(sent).toEqual(['first', 'second']);
  });

  test('does not wait for ever in a scope that lasts or has closed', async () => {
    const { mailer, sent } = observed();
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => vi.useRealTimers());
    await new Scope().run(() => mailer.sendLater(HELLO));
    await vi.advanceTimersByTimeAsync(10_000);
    expect(sent).toEqual(['Hello']);
  });

  test('is flushed, once, when the mailer is disposed', async () => {
    const { mailer, sent } = observed();
    await runInScope(async () => {
      await mailer.sendLater(HELLO);
      await mailer[Symbol.asyncDispose]();
      expect(sent).toEqual(['Hello']);
    });
    expect(sent).toEqual(['Hello']);
  });

  test('logs and announces a failure', async () => {
    const { mailer, errors, events } = observed(() => Promise.reject(new Error('down')));
    const failed = [];
    events.addListener(MailFailedEvent, ({ error }) => void failed.push(error.message));
    await runInScope(() => mailer.sendLater(HELLO));
    expect(errors).toMatchObject([
      { text: 'A mail was not sent.', to: ['ann@example.com'], error: { message: 'down' } },
    ]);
    expect(failed).toEqual(['down']);
  });
});

describe('a listener', () => {
  test('can change a mail or hold it back', async () => {
    const { mailer, sent, events } = observed();
    events.addListener(MailSendingEvent, (event) => {
      event.email.subject = `[shop] ${event.email.subject}`;
      return event.email.to === 'gone@example.com' ? event.reject('It bounces.') : undefined;
    });
    await mailer.send(HELLO);
    expect(await mailer.send({ ...HELLO, to: 'gone@example.com' })).toBeUndefined();
    expect(sent).toEqual(['[shop] Hello']);
  });

  test('that fails after the mail has gone is logged, and the call succeeds', async () => {
    const { mailer, errors, events } = observed();
    events.addListener(MailSentEvent, () => Promise.reject(new Error('oops')));
    expect(await mailer.send(HELLO)).toMatchObject({ subject: 'Hello' });
    expect(errors).toMatchObject([{ error: { message: 'oops' } }]);
  });
});

describe('the mailbox', () => {
  test.each(['memory', 'file'])('of %s:// keeps the newest mails whole', async (scheme) => {
    const project = createProject({ 'notes.json': '{}' });
    const mailer = new Mailer(`${scheme}://?keep=2`, { from, directory: project.dir });
    const mailbox = new Mailbox(mailer);
    const attachments = [{ content: Buffer.from([0, 255]), filename: 'a.bin' }];
    const sent = [];
    for (const subject of ['one', 'two', 'three']) {
      sent.push(await mailer.send({ ...HELLO, subject, attachments }));
    }
    expect(await mailbox.all()).toEqual(sent.slice(1).map((message) => ({ ...message, links: [] })));
    await mailbox.clear();
    expect(await mailbox.all()).toEqual([]);
    expect(readdirSync(project.dir)).toEqual(['notes.json']);
  });

  test('finds a mail and its links, and otherwise says what was sent', async () => {
    const mailer = new Mailer('memory://', { from });
    const mailbox = new Mailbox(mailer);
    await mailer.send(HELLO);
    await mailer.sendLater({ to: 'bo@example.com', subject: 'Reset', text: 'Open https://example.com/r?a=1&b=2.' });

    const mail = await mailbox.one({ to: 'BO@example.com', subject: /^Res/, body: 'Open' });
    expect(mail.links).toEqual(['https://example.com/r?a=1&b=2']);
    expect((await errorOf(mailbox.one({ subject: 'Bye' }))).message).toBe(
      'Expected 1 mail subject Bye, and found 0. Sent:\n  "Hello" to ann@example.com\n  "Reset" to bo@example.com',
    );
  });
});
