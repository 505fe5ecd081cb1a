import { Request, Response } from 'partita/http-foundation';
import { PasswordHasher } from 'partita/security';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { hasher, startSite } from './site.ts';

const WRONG = 'These credentials are not correct.';
const REMEMBER = { _remember_me: 'on' };

let site;
beforeAll(async () => void (site = await startSite()));
afterAll(() => site.remove());

async function errorAfter(name, password, browser = site.browser()) {
  await browser.logIn(name, password);
  return (await browser.request('/login')).json.error;
}

describe('form login', () => {
  test('a visitor is sent to the login, and then on to the page that they wanted', async () => {
    const browser = site.browser();
    expect(await browser.request('/admin/files/a%20b?x=1')).toMatchObject({ status: 302, location: '/login' });
    await browser.request('/admin/files/logo.png', { headers: { 'Sec-Fetch-Dest': 'image' } });
    expect((await browser.logIn(' ROOT ')).location).toBe('/admin/files/a%20b?x=1');
    expect(await browser.whoAmI()).toBe('root');
    expect((await browser.logIn('root')).location).toBe('/');
  });

  test('a script gets a 401 in place of the login page, and no session', async () => {
    const browser = site.browser();
    const answer = await browser.request('/admin', { headers: { Accept: 'application/json' } });
    expect(answer.json).toMatchObject({ status: 401, detail: 'You need to log in.' });
    expect(browser.cookies).toEqual({});
  });

  test('a login gives the session a new id, keeps its data and ends the old id', async () => {
    const browser = site.browser();
    await browser.request('/cart');
    const planted = browser.copy();
    await browser.logIn('root');
    expect(browser.cookies.session).not.toBe(planted.cookies.session);
    expect((await browser.request('/cart')).json.items).toBe(2);
    expect(await planted.whoAmI()).toBe(null);
  });

  test('a form that is sent twice at once logs in, whichever answer the browser takes', async () => {
    const browser = site.browser();
    const form = { _username: 'root', _password: 'secret', _csrf_token: (await browser.request('/login')).json.token };
    const clicks = [browser.copy(), browser.copy()];
    await Promise.all(clicks.map((click) => click.request('/login', { form })));
    expect(await Promise.all(clicks.map((click) => click.whoAmI()))).toEqual(['root', 'root']);
  });

  test('CSRF tokens from before a login are worthless after it', async () => {
    const browser = site.browser();
    const { token } = (await browser.request('/form')).json;
    expect((await browser.request('/form', { query: { token } })).json.isValid).toBe(true);
    await browser.logIn('root');
    expect((await browser.request('/form', { query: { token } })).json.isValid).toBe(false);
  });

  test("a login without this session's CSRF token is refused", async () => {
    const foreign = (await site.browser().request('/login')).json.token;
    for (const token of [foreign, '', ['list']]) {
      const browser = site.browser();
      await browser.logIn('root', 'secret', { _csrf_token: token });
      expect((await browser.request('/login')).json.error).toBe('The form has expired. Please send it again.');
      expect(await browser.whoAmI()).toBe(null);
    }
  });

  test('cookies are HttpOnly and SameSite, and Secure on HTTPS', async () => {
    for (const scheme of ['http', 'https']) {
      const { headers } = await site.browser().logIn('root', 'secret', REMEMBER, `${scheme}://example.com/login`);
      const cookies = headers.getAll('set-cookie');
      expect(cookies.map((cookie) => cookie.split('=')[0]).sort()).toEqual(['REMEMBERME', 'session']);
      for (const cookie of cookies) {
        expect(cookie).toMatch(/; HttpOnly.*; SameSite=Lax/);
        expect(cookie.includes('; Secure')).toBe(scheme === 'https');
      }
    }
  });

  test('an unknown user, a wrong password and a hidden account get the same answer', async () => {
    const attempts = [
      ['nobody', 'secret'],
      ['root', 'wrong'],
      ['root', ''],
      ['root', 'x'.repeat(5000)],
      ['', 'secret'],
      ['ro\0ot', 'secret'],
      ['gone', 'wrong'],
      [site.addUser({ password: null }), 'secret'],
      [site.addUser({ state: 'deleted' }), 'secret'],
      [site.addUser({ state: 'banned' }), 'wrong'],
    ];
    for (const [name, password] of attempts) {
      const browser = site.browser();
      expect(await browser.logIn(name, password)).toMatchObject({ status: 302, location: '/login' });
      expect((await browser.request('/login')).json).toMatchObject({ error: WRONG, name });
      expect((await browser.request('/login')).json.error).toBe(null);
    }
  });

  test('a password is hashed for an unknown user too, so that the time tells nothing', async () => {
    const hash = vi.spyOn(PasswordHasher.prototype, 'hash');
    await site.browser().logIn('nobody', 'guess');
    const calls = [...hash.mock.calls];
    hash.mockRestore();
    expect(calls).toEqual([['guess']]);
  });

  test('the reason why an account is refused is told only with the right password', async () => {
    expect(await errorAfter(site.addUser({ state: 'banned' }), 'secret')).toBe('Banned until Monday.');
    expect(await errorAfter('gone', 'secret')).toBe('This account is disabled.');
  });

  test('a tagged checker runs on every firewall, with or without one of its own', async () => {
    const name = site.addUser({ state: 'unconfirmed' });
    expect(await errorAfter(name, 'secret')).toBe('Confirm your address.');
    const atShop = await site.browser().request('/shop/login', { json: { user: { name }, password: 'secret' } });
    expect(atShop.text).toBe('Confirm your address.');
  });

  test.each([
    ['fr', 'Ces identifiants ne sont pas corrects.'],
    ['de', 'Diese Zugangsdaten stimmen nicht.'],
    ['es', 'Estas credenciales no son correctas.'],
  ])('errors are translated into %s', async (locale, message) => {
    const browser = site.browser();
    await browser.logIn('root', 'wrong');
    expect((await browser.request('/login', { headers: { 'Accept-Language': locale } })).json.error).toBe(message);
  });

  test('a field that is missing or no text is a 400', async () => {
    const post = async (form) =>
      (await site.browser().request('/login', { form, headers: { Accept: 'application/json' } })).json;
    expect(await post({ _username: 'root' })).toMatchObject({
      status: 400,
      detail: 'The field "_password" is missing.',
    });
    expect(await post({ _username: ['root'], _password: 'x' })).toMatchObject({
      detail: 'The field "_username" must be text.',
    });
  });

  test('a login never redirects to another site', async () => {
    const targetAfter = async (target) =>
      (await site.browser().logIn('root', 'secret', { _target_path: target })).location;
    expect(await targetAfter('/notes/a?b=1#c')).toBe('/notes/a?b=1#c');
    for (const target of [
      '//other.example',
      '/\\other.example',
      'https://other.example/',
      '/.//other.example',
      '/\t/other.example',
    ]) {
      expect(await targetAfter(target)).toBe('/');
    }
  });

  test('the posted target survives a failed attempt', async () => {
    const browser = site.browser();
    await browser.logIn('root', 'wrong', { _target_path: '/reports' });
    expect((await browser.logIn('root')).location).toBe('/reports');
  });

  test('a weaker hash is replaced at login, and the login holds', async () => {
    const name = site.addUser({ password: await new PasswordHasher({ algorithm: 'bcrypt', cost: 4 }).hash('secret') });
    await site.browser().logIn(name, 'wrong');
    expect(site.accounts.rows.get(name).password).toMatch(/^\$2y\$/);
    expect(await (await site.loggedIn(name)).whoAmI()).toBe(name);
    expect(site.accounts.rows.get(name).password).toMatch(/^\$argon2id\$/);
  });

  test('field names and destinations can be set, the check path needs no route, and firewalls keep their logins apart', async () => {
    const browser = site.browser();
    const name = site.addUser();
    const post = (password) =>
      browser.request('/shop/login', { form: { login: { name, password }, _target_path: '/x' } });
    expect((await post('wrong')).location).toBe('/shop/sorry');
    expect((await post('secret')).location).toBe('/shop/me');
    expect((await browser.request('/shop/me')).json.user).toBe(name);
    expect((await browser.copy('SHOP').request('/shop/me')).json.user).toBe(name);
    browser.cookies.REMEMBERME = browser.cookies.SHOP;
    expect(await browser.whoAmI()).toBe(null);
  });

  test('listeners hear of successes and failures, and can answer', async () => {
    const [failure] = await site.record('security.login_failure', () => site.browser().logIn('nobody'));
    expect(failure).toMatchObject({ firewall: 'main', authenticator: 'form_login', userIdentifier: 'nobody' });
    expect(failure.error.cause.message).toBe('There is no such user.');
    const logIn = async () => expect((await site.browser().logIn('root')).text).toBe('Hello root');
    await site.record(
      'security.login_success',
      logIn,
      (event) => (event.response = new Response(`Hello ${event.user.userIdentifier}`)),
    );
  });
});

describe('JSON login', () => {
  test('it starts a session, or answers 401 or 400', async () => {
    const browser = site.browser();
    const post = (json) => browser.request('/session', { json });
    expect((await post({ username: 'root', password: 'x' })).json).toMatchObject({ status: 401, detail: WRONG });
    expect((await post({ username: { $ne: null }, password: 'x' })).status).toBe(400);
    expect((await post(null)).status).toBe(400);
    expect((await post({ username: 'root', password: 'secret' })).json).toEqual({ user: 'root' });
    expect(await browser.whoAmI()).toBe('root');
  });

  test('a body of a type that another site can send is no login', async () => {
    const browser = site.browser();
    const body = JSON.stringify({ username: 'root', password: 'secret' });
    for (const type of ['text/plain', 'text/plain; application/json']) {
      expect((await browser.request('/session', { body, headers: { 'Content-Type': type } })).status).toBe(404);
    }
    expect(await browser.whoAmI()).toBe(null);
  });

  test('the refusal is translated, though the path has no route', async () => {
    const init = { json: { username: 'root', password: 'x' }, headers: { 'Accept-Language': 'de' } };
    expect((await site.browser().request('/session', init)).json.detail).toBe('Diese Zugangsdaten stimmen nicht.');
  });

  test('handlers decide the answers', async () => {
    const name = site.addUser();
    const post = (password) => site.browser().request('/shop/login', { json: { user: { name }, password } });
    expect(await post('wrong')).toMatchObject({ status: 418, text: WRONG });
    expect((await post('secret')).text).toBe(`Welcome, ${name}`);
  });
});

describe('throttling', () => {
  const attempt = async (browser, username, password) => browser.request('/session', { json: { username, password } });

  test('after five failures even the right password waits, in any spelling of the name', async () => {
    const browser = site.browser();
    for (const name of ['root', 'Root', 'ROOT', 'röot', 'ｒoot']) {
      expect((await attempt(browser, name, 'wrong')).status).toBe(401);
    }
    const answer = await attempt(browser, 'root', 'secret');
    expect(answer.status).toBe(429);
    expect(Number(answer.headers.get('retry-after'))).toBeGreaterThan(0);
    expect(await errorAfter('root', 'secret', browser)).toBe('Too many logins have failed. Try again in a minute.');
    expect((await attempt(site.browser(), 'root', 'secret')).status).toBe(200);
    expect((await attempt(browser, site.addUser(), 'secret')).status).toBe(200);
  });

  test('a login to a name that shares the count buys no more guesses', async () => {
    const browser = site.browser();
    const own = site.addUser({ userIdentifier: 'röot' });
    const statuses = [];
    for (let turn = 0; turn < 6; turn++) {
      await attempt(browser, own, 'secret');
      statuses.push((await attempt(browser, 'root', 'wrong')).status);
    }
    expect(statuses).toEqual([401, 401, 401, 401, 401, 429]);
  });

  test('a burst of parallel guesses gets no more tries', async () => {
    const browser = site.browser();
    const answers = await Promise.all(Array.from({ length: 12 }, () => attempt(browser, 'nobody', 'wrong')));
    expect(answers.filter(({ status }) => status === 401)).toHaveLength(5);
  });

  test('one address cannot try many names, even between logins of its own', async () => {
    const browser = site.browser();
    const statuses = [];
    for (let turn = 0; turn < 26; turn++) {
      await attempt(browser, 'root', 'secret');
      statuses.push((await attempt(browser, `guess${turn}`, 'wrong')).status);
    }
    expect(statuses.indexOf(429)).toBe(25);
  });
});

describe('a kept login', () => {
  test('a password change ends other sessions and remember-me cookies, and keeps this browser logged in', async () => {
    const name = site.addUser();
    const [here, elsewhere] = [await site.loggedIn(name, REMEMBER), await site.loggedIn(name, REMEMBER)];
    const stolen = [here.copy('session'), here.copy('REMEMBERME'), elsewhere.copy('REMEMBERME'), elsewhere];
    await here.request('/password', { method: 'POST' });
    for (const other of stolen) {
      expect(await other.whoAmI()).toBe(null);
    }
    expect(elsewhere.cookies).toEqual({});
    expect(await here.copy('session').whoAmI()).toBe(name);
    expect(await here.copy('REMEMBERME').whoAmI()).toBe(name);
  });

  test.each([
    ['a new security stamp', (name) => site.change(name, { securityStamp: 1 })],
    ['a ban', (name) => site.change(name, { state: 'banned' })],
    ['another account of the same name', async (name) => site.change(name, { password: await hasher.hash('secret') })],
  ])('%s ends sessions and cookies at once', async (_what, change) => {
    const name = site.addUser();
    const browser = await site.loggedIn(name, REMEMBER);
    await change(name);
    expect(await browser.copy('REMEMBERME').whoAmI()).toBe(null);
    expect(await browser.whoAmI()).toBe(null);
  });

  test('a change of roles applies to the next request', async () => {
    const name = site.addUser({ roles: ['ROLE_ADMIN'] });
    const browser = await site.loggedIn(name);
    expect((await browser.request('/admin')).status).toBe(200);
    site.change(name, { roles: [] });
    expect((await browser.request('/admin')).status).toBe(403);
  });

  test('a remembered user is let in, but asked for the password where it matters', async () => {
    const name = site.addUser();
    expect((await site.loggedIn(name)).cookies.REMEMBERME).toBeUndefined();
    const browser = (await site.loggedIn(name, REMEMBER)).copy('REMEMBERME');
    expect((await browser.request('/me')).json).toMatchObject({ user: name, isRemembered: true });
    expect((await browser.copy('session').request('/me')).json).toMatchObject({ user: name, isRemembered: true });
    expect((await browser.request(`/inbox/${name}`)).location).toBe('/login');
    await browser.logIn(name);
    expect((await browser.request(`/inbox/${name}`)).status).toBe(200);
  });

  test('a form on the first page after a return by cookie can be sent', async () => {
    const browser = (await site.loggedIn('root', REMEMBER)).copy('REMEMBERME');
    const { token } = (await browser.request('/form')).json;
    expect((await browser.request('/form', { query: { token } })).json.isValid).toBe(true);
  });

  test('a remember-me cookie that is altered or expired is cleared without a query', async () => {
    const { cookies } = await site.loggedIn(site.addUser(), REMEMBER);
    const parts = cookies.REMEMBERME.split('.');
    const altered = parts.map((part, position) => parts.with(position, `${part}1`).join('.'));
    const { loads } = site.accounts;
    const expectRefused = async (value) => {
      const browser = Object.assign(site.browser(), { cookies: { REMEMBERME: value } });
      expect(await browser.whoAmI()).toBe(null);
      expect(browser.cookies).toEqual({});
    };
    for (const value of [...altered, 'x', '....']) {
      await expectRefused(value);
    }
    const now = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 3_601_000);
    await expectRefused(cookies.REMEMBERME).finally(() => now.mockRestore());
    expect(site.accounts.loads).toBe(loads);
  });

  test("a login clears the previous user's remember-me cookie", async () => {
    const browser = await site.loggedIn('root', REMEMBER);
    await browser.logIn(site.addUser());
    expect(Object.keys(browser.cookies)).toEqual(['session']);
  });

  test('code can log a user in, on this firewall or another, unless the checker refuses', async () => {
    const [name, browser] = [site.addUser(), site.browser()];
    expect((await browser.request(`/register/${name}?firewall=shop`)).json.user).toBe(null);
    expect((await browser.request('/shop/me')).json.user).toBe(name);
    expect((await browser.request(`/register/${name}`)).json.user).toBe(name);
    expect(await browser.copy('session').whoAmI()).toBe(name);
    expect(await browser.copy('REMEMBERME').whoAmI()).toBe(name);
    const banned = site.browser();
    expect((await banned.request(`/register/${site.addUser({ state: 'banned' })}`)).location).toBe('/login');
    expect(await banned.whoAmI()).toBe(null);
  });

  test('a test can get the cookie of a user without any request to the application', async () => {
    const [name, browser] = [site.addUser(), site.browser()];
    const [security, sessions] = [
      await site.kernel.container.get('security'),
      await site.kernel.container.get('session.manager'),
    ];
    const [request, response] = [Request.create('/'), new Response()];
    sessions.attach(request);
    await security.login(await site.accounts.loadUserByIdentifier(name), { request });
    await sessions.commit(request, response);
    browser.cookies.session = response.headers.cookies[0].value;
    expect(await browser.whoAmI()).toBe(name);
  });
});

describe('logout', () => {
  test.each(['/logout', '/leave'])('%s ends the session on the server and clears the cookies', async (path) => {
    const browser = await site.loggedIn('root', REMEMBER);
    const stolen = browser.copy('session');
    const [event] = await site.record('security.logout', async () =>
      expect((await browser.request(path)).location).toBe('/'),
    );
    expect(event.token.user.userIdentifier).toBe('root');
    expect(browser.cookies).toEqual({});
    expect(await stolen.whoAmI()).toBe(null);
  });

  test.each([
    ['a logout', (browser) => browser.request('/logout')],
    ['a new login', (browser) => browser.logIn('root', 'secret', REMEMBER)],
  ])('%s ends every copy of the remember-me cookie, and not those of other devices', async (_title, leave) => {
    const [browser, phone] = [await site.loggedIn('root', REMEMBER), await site.loggedIn('root', REMEMBER)];
    const copy = browser.copy('REMEMBERME');
    await leave(browser);
    expect([await copy.whoAmI(), await phone.copy('REMEMBERME').whoAmI()]).toEqual([null, 'root']);
  });

  test('another site cannot log a user out', async () => {
    const browser = await site.loggedIn('root');
    expect((await browser.request('/logout', { headers: { 'Sec-Fetch-Site': 'cross-site' } })).status).toBe(403);
    expect(await browser.whoAmI()).toBe('root');
  });

  test('it clears cookies whose path keeps them from being sent to it', async () => {
    const browser = site.browser();
    await browser.request(`/register/${site.addUser()}?firewall=shop`);
    const cleared = async (url) => (await browser.request(url)).headers.cookies.filter(({ value }) => value === '');
    delete browser.cookies.SHOP;
    const { text: path } = await browser.request('/shop/page/logout');
    expect(await cleared(path)).toContainEqual(expect.objectContaining({ name: 'SHOP', path: '/shop' }));
    expect(await cleared('/shop/me')).toEqual([]);
    expect(await cleared('/logout')).toContainEqual(expect.objectContaining({ name: 'hint', path: '/help' }));
  });

  test('it can ask for a CSRF token, keep the session and delete cookies', async () => {
    const browser = site.browser();
    await browser.request(`/register/${site.addUser()}?firewall=shop`);
    await browser.request('/shop/cart');
    browser.cookies.basket = 'full';
    expect((await browser.request('/shop/logout')).status).toBe(403);
    expect((await browser.request((await browser.request('/shop/page/logout')).text)).location).toBe('/me');
    expect(Object.keys(browser.cookies)).toEqual(['session']);
    expect((await browser.request('/shop/me')).json.user).toBe(null);
    expect((await browser.request('/shop/cart')).json.items).toBe(2);
  });
});
