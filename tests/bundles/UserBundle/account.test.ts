import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { choosePassword, PASSWORD, startSite, whoIs } from './site.ts';

let site;
beforeAll(async () => {
  site = await startSite();
});
afterAll(() => site.remove());

const secretOf = (link) => new URL(link).searchParams.get('token');

describe('password reset', () => {
  test('a link sets a new password once, ends sessions and other links, and tells the owner', async () => {
    const email = await site.addUser();
    const elsewhere = await site.logIn(email, PASSWORD, { 'Keep me logged in': true });
    const links = [await site.resetLink(email), await site.resetLink(email)];
    const client = await site.open(links[0]);
    expect(await choosePassword(client, 'short')).toHaveStatus(422);
    expect(await choosePassword(client, 'a new secret')).toHaveText('[role=status]', 'Your new password is saved.');

    expect([await whoIs(client), await whoIs(elsewhere), await whoIs(await site.logIn(email))]).toEqual([
      null,
      null,
      null,
    ]);
    expect(await whoIs(await site.logIn(email, 'a new secret'))).toBe(email);
    expect(await site.open(links[0])).toHaveStatus(410);
    expect(await site.open(links[1])).toHaveStatus(410);
    expect(site.mailsTo(email).at(-1).subject).toBe('Your password has changed');
    expect(site.eventsOf(email).at(-1)).toMatchObject({ name: 'password_changed', source: 'reset' });
  });

  test('a known, an unknown and a disabled address get the same page', async () => {
    const emails = [await site.addUser(), site.address(), await site.addUser()];
    await site.change(emails[2], { enabled: false });
    const pages = await Promise.all(emails.map((email) => site.ask('/reset-password', email.toUpperCase())));
    expect(new Set(pages.map(({ status, body }) => status + body)).size).toBe(1);
    expect(emails.map((email) => site.mailsTo(email).length)).toEqual([1, 0, 0]);
  });

  test('a token is stored hashed, and reaches no log, page or Referer header', async () => {
    const link = await site.resetLink(await site.addUser());
    const secret = secretOf(link);
    const rows = await site.sql('SELECT * FROM user_token');
    expect(rows.map(({ digest }) => digest)).toContain(hash('sha256', secret));
    expect(JSON.stringify(rows)).not.toContain(secret);

    const client = await site.open(link);
    const { redirects, url, body } = client.page;
    expect(redirects[0].headers.get('referrer-policy')).toBe('no-referrer');
    expect(redirects[0].headers.get('cache-control')).toContain('no-store');
    expect(url.href).toBe('http://localhost/reset-password/new');
    expect(body).not.toContain(secret);
    await choosePassword(client, 'a new secret');
    const log = readFileSync(site.project.path('var/logs/test.log'), 'utf8');
    expect(log).toContain('user_token');
    expect(log).not.toContain(secret);
    expect(log).not.toContain('a new secret');
  });

  test('a link expires, and its row is removed when the next one is made', async () => {
    const email = await site.addUser();
    const client = await site.open(await site.resetLink(email));
    const [{ expires_at: expiry }] = await site.sql('SELECT expires_at FROM user_token WHERE email = ?', [email]);
    expect((new Date(`${expiry}Z`) - Date.now()) / 60_000).toBeCloseTo(60, 0);
    await site.sql("UPDATE user_token SET expires_at = '2020-01-01 00:00:00' WHERE email = ? RETURNING email", [email]);
    expect(await choosePassword(client, 'a new secret')).toHaveStatus(410);
    await site.resetLink(await site.addUser());
    expect(await site.sql('SELECT * FROM user_token WHERE email = ?', [email])).toEqual([]);
  });

  test.each([
    { password: 'set by other code' },
    { securityStamp: 1 },
    { enabled: false },
    { email: 'moved@example.com' },
  ])('a link ends when the account changes: %o', async (fields) => {
    const email = await site.addUser();
    const link = await site.resetLink(email);
    await site.change(email, fields);
    expect(await site.open(link)).toHaveStatus(410);
  });

  test('a cut link, a stored digest and a token of another purpose open nothing', async () => {
    const email = site.address();
    await site.register(email);
    const confirmation = secretOf(site.linkTo(email));
    const secret = secretOf(await site.resetLink(email));
    for (const query of [
      '',
      'token=',
      `token=${secret.slice(0, -1)}`,
      `token=${hash('sha256', secret)}`,
      `token=${confirmation}`,
    ]) {
      expect(await site.open(`/reset-password/new?${query}`)).toHaveStatus(410);
    }
    expect(await site.open('/reset-password/new?token[]=a')).toHaveStatus(400);
  });

  test('a form does not act on a link that another tab has opened since', async () => {
    const [one, other] = [await site.addUser(), await site.addUser()];
    const client = await site.open(await site.resetLink(one));
    const _token = client.page.$('#user_reset__token').val();
    await client.get(await site.resetLink(other));
    const form = { user_reset: { _token, newPassword: { first: 'a new secret', second: 'a new secret' } } };
    expect(await client.post('/reset-password/new', { form })).toHaveStatus(422);
  });

  test('mail requests are limited for each address, whether or not it has an account', async () => {
    const known = await site.addUser();
    for (const email of [known, site.address()]) {
      const pages = await Promise.all(
        [email, email, email.toUpperCase(), email, email].map((each) => site.ask('/reset-password', each)),
      );
      expect(pages.map(({ status }) => status).sort()).toEqual([200, 200, 200, 422, 422]);
      expect(pages.find(({ status }) => status === 422)).toHaveText('Try again in 60 minutes.');
    }
    expect(site.mailsTo(known)).toHaveLength(3);
  });

  test('mail requests are limited for each client, across the forms', async () => {
    const client = site.client();
    for (let turn = 0; turn < 20; turn++) {
      expect(await site.ask(turn % 2 ? '/reset-password' : '/register/resend', site.address(), client)).toHaveStatus(
        200,
      );
    }
    const email = site.address();
    expect(await site.register(email, { client })).toHaveText('too many attempts');
    expect(await site.find(email)).toBeNull();
  });

  test('with no trusted host, no link is mailed, and the error tells what to set', async () => {
    const email = await site.addUser();
    for (const address of [email, site.address()]) {
      const page = await site.ask('/reset-password', address, site.client({ baseUrl: 'http://other.example' }));
      expect(page).toHaveStatus(500);
      expect(page.error.message).toContain('framework.router.default_uri');
    }
    expect(site.mailsTo(email)).toEqual([]);
  });
});

describe('profile', () => {
  const moveTo = async (client, email, password = PASSWORD) => {
    await client.get('/profile');
    return client.submitForm('Save', { 'Display name': 'Moved', 'Email address': email, 'Current password': password });
  };

  test('it needs a login', async () => {
    expect(await site.open('/profile')).toHaveRoute('user_login');
    expect(await site.open('/profile/password')).toHaveRoute('user_login');
  });

  test("the application's fields are saved without a password", async () => {
    const email = await site.addUser();
    const client = await site.logIn(email);
    expect(await client.submitForm('Save', { 'Display name': 'Bea' })).toHaveText('Your profile is saved.');
    expect((await site.find(email)).displayName).toBe('Bea');
    expect(site.eventsOf(email).at(-1).name).toBe('profile_updated');
    expect(site.mailsTo(email)).toEqual([]);
  });

  test('a new address counts only once it is confirmed, and the old one is told', async () => {
    const [old, next] = [await site.addUser(), site.address()];
    const client = await site.logIn(old);
    expect(await moveTo(client, next)).toHaveField('Email address', old);
    expect(await whoIs(await site.logIn(next))).toBeNull();

    const phone = await site.open(site.linkTo(next));
    await phone.submitForm('Log in', { 'Email address': old, Password: PASSWORD });
    expect(await phone.submitForm('Use this address')).toHaveField('Email address', next);
    expect([await whoIs(client), await whoIs(await site.logIn(next)), await whoIs(await site.logIn(old))]).toEqual([
      next,
      next,
      null,
    ]);
    expect(site.mailsTo(old).at(-1).text).toContain(next);
    expect(site.eventsOf(next)).toMatchObject([{ name: 'email_changed', oldEmail: old }]);
    expect(await client.get(site.linkTo(next))).toHaveStatus(410);
  });

  test('a new address needs the password, and without it nothing is saved', async () => {
    const [email, next] = [await site.addUser(), site.address()];
    const client = await site.logIn(email);
    expect(await moveTo(client, next, '')).toHaveText('Enter your password.');
    expect(await moveTo(client, next, 'wrong')).toHaveText('This password is not correct.');
    expect((await site.find(email)).displayName).toBe('Ann');
    expect(site.mailsTo(next)).toEqual([]);
  });

  test('asking for a taken address looks the same, and sends no link', async () => {
    const [taken, free] = [await site.addUser(), site.address()];
    const client = await site.logIn(await site.addUser());
    const texts = [
      (await moveTo(client, taken)).text().replace(taken, ''),
      (await moveTo(client, free)).text().replace(free, ''),
    ];
    expect(texts[0]).toBe(texts[1]);
    expect(site.mailsTo(taken)).toMatchObject([
      { subject: 'This address already has an account', html: expect.not.stringContaining('href') },
    ]);
  });

  test('only the account that asked can confirm, and only its latest request', async () => {
    const [typo, next] = [site.address(), site.address()];
    const client = await site.logIn(await site.addUser());
    await moveTo(client, typo);
    await moveTo(client, next);
    expect(await client.get(site.linkTo(typo))).toHaveStatus(410);
    expect(await (await site.logIn(await site.addUser())).get(site.linkTo(next))).toHaveStatus(403);
  });

  test('an address that was taken meanwhile is refused, and the user stays logged in', async () => {
    const [email, next] = [await site.addUser(), site.address()];
    const client = await site.logIn(email);
    await moveTo(client, next);
    await client.get(site.linkTo(next));
    await site.change(await site.addUser(), { email: next.toUpperCase() });
    expect(await client.submitForm('Use this address')).toHaveText('[role=alert]', 'Another account now uses');
    expect(await whoIs(client)).toBe(email);
  });

  test('a password change keeps this browser, and ends other sessions and a pending change of address', async () => {
    const [email, next] = [await site.addUser(), site.address()];
    const [client, elsewhere] = [await site.logIn(email), await site.logIn(email)];
    await moveTo(elsewhere, next);
    await client.clickLink('Change your password');
    expect(await choosePassword(client, 'a new secret', { 'Current password': PASSWORD })).toHaveText(
      'Your password is changed.',
    );
    expect([await whoIs(client), await whoIs(elsewhere)]).toEqual([email, null]);
    expect(await client.get(site.linkTo(next))).toHaveStatus(410);
    expect(await whoIs(await site.logIn(email, 'a new secret'))).toBe(email);
    expect(site.mailsTo(email).map(({ subject }) => subject)).toEqual(['Your password has changed']);
  });

  test('after five wrong current passwords even the right one waits', async () => {
    const client = await site.logIn(await site.addUser());
    await client.clickLink('Change your password');
    for (let turn = 0; turn < 5; turn++) {
      expect(await choosePassword(client, 'a new secret', { 'Current password': 'wrong' })).toHaveText('not correct');
    }
    expect(await choosePassword(client, 'a new secret', { 'Current password': PASSWORD })).toHaveText(
      'Try again in 15 minutes.',
    );
  });
});
