import { once } from 'node:events';
import express from 'express';
import * as fc from 'fast-check';
import { runCommand } from 'partita/framework-bundle';
import { Request } from 'partita/http-foundation';
import { RequestEvent } from 'partita/http-kernel';
import { InMemoryUser } from 'partita/security';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { rawRequest } from '../../support/http.ts';
import { hasher, startSite } from './site.ts';

const JSON_ONLY = { Accept: 'application/json' };

let site;
let origin;
let admin;
let member;
beforeAll(async () => {
  site = await startSite();
  origin = (await site.kernel.listen({ port: 0, host: '127.0.0.1' })).url;
  admin = await site.loggedIn('root');
  member = await site.loggedIn(site.addUser({ userIdentifier: 'ann' }));
});
afterAll(() => site.remove());

const statusOf = async (browser, url, init) => (await browser.request(url, init)).status;
const cookieOf = ({ cookies }) => (cookies.session ? { cookie: `session=${cookies.session}` } : {});
const basic = (text, encoding = 'utf8') => ({
  Authorization: `Basic ${Buffer.from(text, encoding).toString('base64')}`,
  ...JSON_ONLY,
});

describe('access rules', () => {
  test('the first rule that fits decides', async () => {
    expect(await statusOf(site.browser(), '/admin/public')).toBe(200);
    expect(await statusOf(site.browser(), '/admin')).toBe(302);
    expect(await statusOf(member, '/admin')).toBe(403);
    expect(await statusOf(admin, '/admin')).toBe(200);
  });

  test('a firewall with "security: false" has no rules and no user', async () => {
    expect((await admin.request('/admin/health')).json.user).toBe(null);
  });

  test('no spelling of a path reaches a guarded action past its rule', async () => {
    const paths = [
      '/admin',
      '/admin/users/',
      '/admin/files/a/b',
      '/admin/files/../public',
      '/café/a\nb/edit',
      '/reports',
    ];
    const percent = (text) => [...Buffer.from(text)].map((byte) => `%${byte.toString(16).padStart(2, '0')}`).join('');
    const styles = [encodeURI, percent, (text) => percent(text).toUpperCase(), (text) => percent(percent(text))];
    const spelling = fc
      .tuple(
        fc.constantFrom(...paths),
        fc.array(fc.constantFrom(0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 2, 2, 2, 2, 3), { minLength: 24, maxLength: 24 }),
        fc.constantFrom('', '', '', '', '/', '/.', '/admin/public/..', 'http://localhost'),
        fc.constantFrom('', '', '', '', '/', '%2f', '%0a', '%00', ';x', '?/admin/public', '#/public'),
      )
      .map(
        ([path, picks, before, after]) =>
          `${before}/${Array.from(path.slice(1), (char, at) => styles[picks[at]](char)).join('')}${after}`,
      );
    let reachable = 0;
    const property = fc.asyncProperty(spelling, async (path) => {
      const reaches = async (browser) =>
        'x-reached' in (await rawRequest(origin, path, { headers: cookieOf(browser) })).headers;
      reachable += Number(await reaches(admin));
      expect(await reaches(member)).toBe(false);
    });
    await fc.assert(property, { seed: 8, numRuns: 120 });
    expect(reachable).toBeGreaterThan(20);
  });

  test('the redirect for a trailing slash leads to the rule, and not past it', async () => {
    const { status, location } = await member.request('/reports/');
    expect(status).toBe(301);
    expect(await statusOf(member, location)).toBe(403);
  });

  test('a rule for GET covers HEAD, and a rule sees the overridden method', async () => {
    const send = async (method, path, headers = {}, body = undefined) =>
      (await rawRequest(origin, path, { method, headers: { ...cookieOf(member), ...headers }, body })).status;
    expect(await send('POST', '/reports')).toBe(200);
    expect(await send('HEAD', '/reports')).toBe(403);
    expect(
      await send('POST', '/reports', { 'content-type': 'application/x-www-form-urlencoded' }, '_method=delete'),
    ).toBe(403);
    expect(await send('POST', '/reports?_method=HEAD')).toBe(403);
    expect(await send('POST', '/reports', { 'x-http-method-override': 'get' })).toBe(403);
  });

  test('an embedded URL must pass its own rule, and a forward its decorators', async () => {
    expect((await admin.request('/page/embed')).text).toBe('guarded');
    expect(await statusOf(member, '/page/embed')).toBe(403);
    expect((await admin.request('/forward')).json).toEqual({ owner: 'nobody' });
    expect(await statusOf(member, '/forward')).toBe(403);
  });

  test('a rule can go by address, host, port, route or expression', async () => {
    for (const remoteAddress of ['192.0.2.9', '::ffff:192.0.2.9', '::1']) {
      expect(await statusOf(member, '/internal', { remoteAddress })).toBe(200);
    }
    expect(await statusOf(member, '/internal?really', { headers: { 'X-Forwarded-For': '192.0.2.9' } })).toBe(403);
    expect([await statusOf(admin, '/internal'), await statusOf(admin, '/internal?really')]).toEqual([403, 200]);
    expect(await statusOf(member, 'http://STAFF.example.com/plain')).toBe(403);
    expect(await statusOf(member, 'http://staff.example.com./plain')).toBe(403);
    expect(await statusOf(member, 'http://staff.example.com:81/plain')).toBe(200);
    expect([
      await statusOf(member, '/named'),
      await statusOf(member, '/nomme'),
      await statusOf(admin, '/nomme'),
    ]).toEqual([403, 403, 200]);
  });

  test('a rule can require HTTPS', async () => {
    expect(await member.request('http://example.com:8000/checkout?a=1')).toMatchObject({
      status: 301,
      location: 'https://example.com/checkout?a=1',
    });
    expect(await statusOf(member, '/checkout', { method: 'POST' })).toBe(308);
    expect(await statusOf(member, 'https://example.com/checkout')).toBe(200);
  });

  test('a handler can answer a denial', async () => {
    const browser = site.browser();
    await browser.request('/register/ann?firewall=shop');
    expect(await browser.request('/shop/admin')).toMatchObject({ status: 403, text: 'You lack ROLE_ADMIN' });
  });
});

describe('in controllers and templates', () => {
  test('@IsGranted asks the voters about an argument', async () => {
    expect([
      await statusOf(member, '/notes/ann'),
      await statusOf(member, '/notes/bob'),
      await statusOf(admin, '/notes/bob'),
    ]).toEqual([200, 403, 200]);
    expect((await site.browser().request('/notes/ann')).location).toBe('/login');
  });

  test('@IsGranted takes a status, a message and methods, and runs before the arguments are read', async () => {
    expect(await statusOf(site.browser(), '/hidden')).toBe(404);
    expect((await member.request('/number?n=x', { headers: JSON_ONLY })).json).toMatchObject({
      status: 403,
      detail: 'Editors only.',
    });
    expect(await statusOf(member, '/number?n=1', { method: 'HEAD' })).toBe(403);
    expect(await statusOf(member, '/number?n=1', { method: 'POST' })).toBe(200);
    expect(await statusOf(admin, '/number?n=x')).toBe(400);
  });

  test('an expression sees the user and the arguments', async () => {
    expect([
      await statusOf(member, '/inbox/ann'),
      await statusOf(member, '/inbox/bob'),
      await statusOf(admin, '/inbox/bob'),
    ]).toEqual([200, 403, 200]);
  });

  test("Controller's methods give the user and check access", async () => {
    expect((await admin.request('/deny')).json).toEqual({ user: 'root', isAdmin: true });
    expect((await member.request('/deny', { headers: JSON_ONLY })).json).toMatchObject({
      status: 403,
      detail: 'Ask an editor.',
    });
  });

  test('an access check that is not awaited is an error for everybody, and its page is not sent', async () => {
    for (const browser of [admin, member]) {
      const [{ error }] = await site.record('kernel.exception', async () =>
        expect(await statusOf(browser, '/careless')).toBe(500),
      );
      expect(error.message).toMatch(/SiteController.ts:\d+: .*SiteController::careless.* "await"/);
      expect(await statusOf(browser, '/hopeful')).toBe(500);
    }
  });

  test('an argument gets the user, and one that must have a user of its class denies others', async () => {
    expect((await member.request('/account')).json.user).toBe('ann');
    expect((await site.browser().request('/account')).location).toBe('/login');
    expect(await statusOf(admin, '/account')).toBe(403);
    expect([(await admin.request('/greeting')).json, (await site.browser().request('/greeting')).json]).toEqual([
      { user: 'root' },
      { user: null },
    ]);
  });

  test('templates have is_granted and the paths', async () => {
    expect((await admin.request('/page/rights')).text).toBe('[true,true,true,false]');
    expect((await member.request('/page/rights')).text).toBe('[false,true,false,false]');
    expect((await admin.request('/page/switch?a=1')).text).toBe(
      '/page/switch?a=1&_switch_user=a%26b /me?_switch_user=_exit',
    );
    expect((await admin.request('/page/logout')).text).toBe('/logout');
  });

  test.each(['', '999.999.999.999'])('the Host "%s", which no URL can have, breaks no path', async (host) => {
    expect(await admin.request('/page/switch', { headers: { host } })).toMatchObject({
      status: 200,
      text: '/?_switch_user=a%26b /?_switch_user=_exit',
    });
  });

  test('outside a request there is no user, unless code runs as one', async () => {
    const security = await site.kernel.container.get('security');
    const asAdmin = security.runAs(new InMemoryUser('cron', ['ROLE_ADMIN']), () => security.isGranted('EDIT', 'ann'));
    expect([await security.getUser(), await asAdmin]).toEqual([null, true]);
    await expect(security.logout()).rejects.toThrow('logout() needs a request');
  });

  test('@RateLimit answers 429 with Retry-After, and counts each user apart', async () => {
    expect([await statusOf(member, '/search'), await statusOf(member.copy(), '/search')]).toEqual([200, 200]);
    const { status, headers } = await member.copy().request('/search');
    expect(status).toBe(429);
    expect(Number(headers.get('retry-after'))).toBeGreaterThan(3500);
    expect([await statusOf(admin, '/search'), await statusOf(site.browser(), '/search')]).toEqual([200, 200]);
  });
});

describe('a stateless firewall', () => {
  test('it offers its schemes, and knows no session', async () => {
    const { status, headers, request } = await admin.request('/api/me');
    expect(status).toBe(401);
    expect(headers.get('www-authenticate')).toBe('Bearer realm="api", Basic realm="The \\"API\\"", charset="UTF-8"');
    expect(request.hasUsedSession).toBe(false);
  });

  test('HTTP basic reads UTF-8 and Latin-1, and a password with a colon', async () => {
    site.addUser({ userIdentifier: 'zoë', password: await hasher.hash('a:é') });
    const browser = site.browser();
    for (const encoding of ['utf8', 'latin1']) {
      expect((await browser.request('/api/me', { headers: basic('zoë:a:é', encoding) })).json.user).toBe('zoë');
    }
    expect(browser.cookies).toEqual({});
  });

  test('HTTP basic gives one answer for all that is wrong, and is throttled', async () => {
    const browser = site.browser();
    const answers = [];
    for (const text of ['nobody:x', 'no colon', ...Array.from({ length: 5 }, () => 'ann:x')]) {
      const { status, text: body, headers } = await browser.request('/api/me', { headers: basic(text) });
      answers.push(JSON.stringify([status, body, headers.get('www-authenticate')]));
    }
    expect([...new Set(answers)]).toEqual([expect.stringMatching(/^\[401,.*"Basic realm/)]);
    expect(await statusOf(browser, '/api/me', { headers: basic('ann:secret') })).toBe(429);
  });

  test('parallel requests with the right password are not throttled', async () => {
    const browser = site.browser();
    const statuses = await Promise.all(
      Array.from({ length: 30 }, () => statusOf(browser, '/api/me', { headers: basic('ann:secret') })),
    );
    expect(new Set(statuses)).toEqual(new Set([200]));
  });

  test('a bearer token names its user, in sub-requests too', async () => {
    const withToken = (token, url = '/api/me') =>
      site.browser().request(url, { headers: { Authorization: `bearer ${token}` } });
    expect((await withToken('for-ann')).json).toMatchObject({ user: 'ann', attributes: { scopes: ['read'] } });
    expect((await withToken('for-ann', '/api/page/nested')).text).toBe('ann ann -');
    expect((await withToken('for-ann', '/api/admin')).status).toBe(403);
    for (const token of ['unknown', 'for-nobody', 'two words', '', `for-${site.addUser({ state: 'banned' })}`]) {
      const { status, headers } = await withToken(token);
      expect([status, headers.get('www-authenticate')]).toEqual([401, 'Bearer realm="api", error="invalid_token"']);
    }
    expect(await statusOf(site.browser(), '/api/me?access_token=for-ann')).toBe(401);
  });

  test('a custom authenticator works, and one that loses its password lets nobody in', async () => {
    const withKey = (key) => site.browser().request('/api/me', { headers: { 'X-Key': key } });
    expect((await withKey('right')).json.user).toBe('robot');
    expect([(await withKey('wrong')).status, (await withKey('forgotten')).status]).toEqual([401, 500]);
  });
});

describe('impersonation', () => {
  test('an admin becomes another user and comes back, each time with an event and a new session id', async () => {
    const browser = await site.loggedIn('root');
    const before = browser.copy();
    const events = await site.record('security.switch_user', async () => {
      expect((await browser.request('/me?a=1&_switch_user=ann')).location).toBe('/me?a=1');
      expect((await browser.request('/me')).json).toMatchObject({ user: 'ann', real: 'root' });
      expect((await browser.request('/page/rights')).text).toBe('[false,true,false,true]');
      await browser.request(`/me?_switch_user=${site.addUser({ userIdentifier: 'bea' })}`);
      expect((await browser.request('/me')).json).toMatchObject({ user: 'bea', real: 'root' });
      await browser.request('/me?_switch_user=_exit');
    });
    expect(events.map(({ targetUser }) => targetUser.userIdentifier)).toEqual(['ann', 'bea', 'root']);
    expect([await browser.whoAmI(), await before.whoAmI()]).toEqual(['root', null]);
  });

  test('without the role, an unknown user and a known one get the same refusal', async () => {
    const [known, unknown] = [
      await member.request('/me?_switch_user=root'),
      await member.request('/me?_switch_user=nobody'),
    ];
    expect(known.status).toBe(403);
    expect(unknown.text).toBe(known.text);
    expect((await site.browser().request('/me?_switch_user=root')).location).toBe('/login');
  });

  test('neither a refused account nor a link on another site can be switched to', async () => {
    expect(await statusOf(admin, '/me?_switch_user=gone')).toBe(403);
    expect(await statusOf(admin, '/me?_switch_user=ann', { headers: { 'Sec-Fetch-Site': 'cross-site' } })).toBe(403);
    expect(await admin.whoAmI()).toBe('root');
  });

  test('it ends when the real user loses the role, or changes their password', async () => {
    const name = site.addUser({ roles: ['ROLE_ADMIN'] });
    const [first, second] = [await site.loggedIn(name), await site.loggedIn(name)];
    await Promise.all([first, second].map((browser) => browser.request('/me?_switch_user=ann')));
    site.change(name, { roles: [] });
    expect(await first.whoAmI()).toBe(name);
    site.change(name, { roles: ['ROLE_ADMIN'], password: await hasher.hash('new') });
    expect(await second.whoAmI()).toBe(null);
  });

  test('on a stateless firewall a header switches for one request', async () => {
    const headers = { Authorization: 'Bearer for-root', 'X-Switch-User': 'ann' };
    expect((await site.browser().request('/api/me', { headers })).json).toMatchObject({ user: 'ann', real: 'root' });
  });
});

describe('isolation and caching', () => {
  test('two logged-in clients and an anonymous one, interleaved, only ever see themselves', async () => {
    const clients = [
      [admin, 'root root root admin'],
      [member, 'ann ann ann -'],
      [site.browser(), 'nobody nobody nobody -'],
    ];
    const turns = Array.from({ length: 150 }, (_item, turn) => ({ client: clients[turn % 3], wait: (turn * 7) % 4 }));
    const seen = await Promise.all(
      turns.map(
        async ({ client, wait }) =>
          (await rawRequest(origin, `/slow?wait=${wait}`, { headers: cookieOf(client[0]) })).text,
      ),
    );
    expect(seen).toEqual(turns.map(({ client }) => client[1]));
  });

  test('a request that needs no user loads none, touches no session and stays cacheable', async () => {
    const browser = await site.loggedIn('ann', { _remember_me: 'on' });
    const { loads } = site.accounts;
    for (const path of ['/plain', '/admin/public']) {
      const { request, headers } = await browser.request(path);
      expect([request.hasUsedSession, headers.cookies]).toEqual([false, []]);
    }
    expect((await browser.request('/plain')).headers.get('cache-control')).toBe('public, s-maxage=60');
    expect(site.accounts.loads).toBe(loads);
  });

  test('the firewall does not make such a request wait', async () => {
    const listener = await site.kernel.container.get('security.firewall_listener');
    expect(listener.guard(new RequestEvent(Request.create('/plain?page=2'), true))).toBeUndefined();
  });

  test('a response that depends on the user is never shared, even if the action says so', async () => {
    const answers = [
      await member.request('/me'),
      await site.browser().request('/me'),
      await site.browser().request('/api/page/name'),
      await site.browser().request('/api/open'),
      await site.browser().request('/api/me', { headers: { 'X-Key': 'right' } }),
    ];
    for (const { headers } of answers) {
      expect(headers.get('cache-control')).toMatch(/private/);
      expect(headers.get('cache-control')).not.toMatch(/public|s-maxage/);
    }
  });

  test('nor if Express middleware says so', async () => {
    const server = express()
      .use((_request, response, next) => (response.set('Cache-Control', 'public, max-age=60'), next()))
      .use(await site.kernel.middleware())
      .listen(0, '127.0.0.1');
    onTestFinished(() => void server.close());
    await once(server, 'listening');
    const get = (path, headers) => rawRequest(`http://127.0.0.1:${server.address().port}`, path, { headers });
    const answers = [await get('/page/name', cookieOf(member)), await get('/api/page/name', { 'X-Key': 'right' })];
    expect(answers.map(({ text, headers }) => [text, headers['cache-control']])).toEqual([
      ['ann', 'no-cache, private'],
      ['robot', 'no-cache, private'],
    ]);
  });

  test('making a response private keeps its no-store', async () => {
    for (const path of ['/me', '/api/open']) {
      let headers;
      await site.record(
        'kernel.response',
        async () => ({ headers } = await member.request(path)),
        ({ response }) => response.headers.set('cache-control', 'no-store, s-maxage=0'),
      );
      expect(headers.get('cache-control')).toBe('max-age=0, must-revalidate, no-store, private');
    }
  });

  test('the user is loaded once in a request, however often it is asked for', async () => {
    const { loads } = site.accounts;
    await member.request('/slow?wait=0');
    expect(site.accounts.loads).toBe(loads + 1);
  });
});

describe('commands', () => {
  test('security:hash-password prints only the hash, and asks for a password that is left out', async () => {
    const given = await runCommand(site.kernel, ['security:hash-password', 'pä ss']);
    const asked = await runCommand(site.kernel, 'security:hash-password', { answers: ['typed'] });
    expect([
      await hasher.verify(given.stdout.trim(), 'pä ss'),
      await hasher.verify(asked.stdout.trim(), 'typed'),
    ]).toEqual([true, true]);
    expect((await runCommand(site.kernel, 'security:hash-password x --user-class=Nope')).stderr).toContain(
      'There are: default',
    );
  });

  test('debug:firewall lists firewalls and rules, shows one, and prints no hash', async () => {
    const { stdout } = await runCommand(site.kernel, 'debug:firewall');
    expect(stdout).toMatch(/api .*pattern: \^\/api\/ .*all .*App\\KeyAuthenticator, access_token, http_basic/);
    expect(stdout).toMatch(/path: \^\/admin\(\/\|\$\) .*roles: ROLE_ADMIN/);
    expect(stdout).not.toMatch(/argon2|ROOT_HASH/);
    expect((await runCommand(site.kernel, 'debug:firewall main')).stdout).toMatch(/form_login .*login_path: login/);
    expect(
      JSON.parse((await runCommand(site.kernel, 'debug:firewall main --format=json')).stdout).remember_me.lifetime,
    ).toBe(3600);
    expect((await runCommand(site.kernel, 'debug:firewall mian')).stderr).toContain('Did you mean "main"?');
  });
});
