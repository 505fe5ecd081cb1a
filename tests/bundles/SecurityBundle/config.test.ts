import { runCommand } from 'partita/framework-bundle';
import { Request } from 'partita/http-foundation';
import { InMemoryUser } from 'partita/security';
import { SecurityBundle } from 'partita/security-bundle';
import { describe, expect, test } from 'vitest';
import { createProject, errorOf } from '../../support/project.ts';
import { Browser } from './Browser.ts';

const USERS = 'providers: { users: { memory: { users: { ann: { password: secret } } } } }';
const FRAMEWORK = `framework: { session: { dsn: 'memory://' }, router: { resource: config/routing.yml } }`;
const env = { APP_SECRET: 'not-a-secret' };

function projectWith(security, actions = `@Route('/a', { name: 'first' }) a() { return {}; }`, files = {}) {
  return createProject({
    'config/config.yml': `${FRAMEWORK}\nsecurity: { ${security} }\nservices: { App\\: { resource: ../app } }`,
    'config/routing.yml': 'app: { resource: ../app/Controller }',
    'app/Controller/AController.ts': `import { Route } from 'partita'; import { IsGranted, type Security } from 'partita/security'; import { RateLimit } from 'partita/rate-limiter';
      export class AController { ${actions} }`,
    ...files,
  });
}

const boot = (project, options) => project.boot({ bundles: [new SecurityBundle()], env, ...options });

describe('a mistake stops the boot, with its line and its fix', () => {
  test.each([
    ['firewalls: { main: { form_logn: ~ } }', 'Did you mean "form_login"?'],
    ['firewalls: { main: { form_login: ~ } }', 'needs a user provider'],
    [`${USERS}, firewalls: { main: { provider: user } }`, 'there is no provider "user". Did you mean "users"?'],
    ['firewalls: { main: ~, api: { pattern: ^/api } }', '"main" comes first and takes every request'],
    [
      `${USERS}, firewalls: { main: { pattern: ^/admin, form_login: ~ } }`,
      "/login does not fit this firewall's pattern",
    ],
    [`${USERS}, firewalls: { main: { stateless: true, remember_me: ~ } }`, 'remember_me: this needs the session'],
    [`${USERS}, firewalls: { main: { security: false, http_basic: ~ } }`, 'no effect with "security: false"'],
    [`${USERS}, firewalls: { main: { form_login: { login_path: frist } } }`, 'no route "frist". Did you mean "first"?'],
    [`${USERS}, firewalls: { main: { http_basic: ~, entry_point: form_login } }`, 'no authenticator "form_login"'],
    ['firewalls: { main: { user_checker: nope } }', '"nope"'],
    ['firewalls: { main: { login_throttling: { interval: soon } } }', '"soon" is no interval'],
    ['access_control: [{ path: ^/admin }]', 'this rule lets everybody pass'],
    ['access_control: [{ path: ^admin, roles: ROLE_A }]', 'every path starts with a slash'],
    [`access_control: [{ path: '\\A/admin', roles: ROLE_A }]`, 'no regular expression of JavaScript'],
    [`access_control: [{ path: '^/a%%20b', roles: ROLE_A }]`, 'paths are matched decoded'],
    ['access_control: [{ ips: 10.0.0.0/33, roles: ROLE_A }]', '"10.0.0.0/33" is no IP address'],
    ['access_control: [{ route: secnd, roles: ROLE_A }]', 'there is no route "secnd"'],
    ['access_control: [{ allow_if: usr }]', 'Did you mean "user"?'],
    ['password_hashers: { default: { algorithm: auto, cost: 4 } }', 'Argon2id takes memory_cost and time_cost'],
    ['password_hashers: { old: plaintext }', 'no user gets this hasher'],
    ['providers: { users: { entity: { class: App\\User } } }', 'this needs DoctrineBundle'],
  ])('%s', async (security, expected) => {
    const { message } = await errorOf(boot(projectWith(security)));
    expect(message).toContain(expected);
    expect(message).toContain('config/config.yml:2');
  });

  test.each([
    [`@IsGranted('EDIT', 'psot')`, 'has no such parameter. Did you mean "post"?'],
    [`@IsGranted({ expression: 'is_grantd("A")' })`, 'Did you mean "is_granted"?'],
    [`@RateLimit('api')`, 'Add it to framework.rate_limiter.limiters'],
  ])('%s', async (decorator, expected) => {
    const { message } = await errorOf(
      boot(projectWith('', `@Route('/{post}') ${decorator} a(post: string) { return {}; }`)),
    );
    expect(message).toContain(expected);
    expect(message).toContain('AController.ts:2');
  });
});

test('production serves nothing with a missing or placeholder secret, but its cache can be built without one', async () => {
  const project = projectWith(`${USERS}, firewalls: { main: { form_login: ~, remember_me: ~ } }`);
  const inProduction = (secret) => boot(project, { environment: 'prod', env: { APP_SECRET: secret } });
  expect(await runCommand(await inProduction(undefined), 'cache:warmup')).toMatchObject({ exitCode: 0, stderr: '' });
  const faults = [
    [undefined, 'is missing'],
    [' ', 'is missing'],
    ['not-a-secret-for-development-only', 'is a placeholder'],
    ['ThisTokenIsNotSoSecretChangeIt', 'is a placeholder'],
    ['f3a9c1', 'fewer than 16'],
    ['0'.repeat(32), 'too easy'],
  ];
  for (const [secret, fault] of faults) {
    const kernel = await inProduction(secret);
    await expect(kernel.handle(Request.create('/a'))).rejects.toThrow(fault);
    await expect(kernel.middleware()).rejects.toThrow('Set APP_SECRET');
    await expect(kernel.listen({ port: 0, host: '127.0.0.1' })).rejects.toThrow('Set APP_SECRET');
  }
  expect((await (await inProduction('5f0c7a1e9b3d48a2c6e7f1d0')).handle(Request.create('/a'))).status).toBe(200);
});

test('rules hold where no firewall applies, and a login page that needs a login is an error and no loop', async () => {
  const security = `${USERS}, firewalls: { main: { pattern: ^/in\\-, form_login: { login_path: /in-login } } }, access_control: [{ roles: ROLE_A }]`;
  const browser = new Browser(
    await boot(projectWith(security, `@Route('/a') @Route('/in-login', { name: 'b' }) a() { return {}; }`)),
  );
  expect((await browser.request('/a')).status).toBe(403);
  expect(await browser.request('/in-login')).toMatchObject({
    status: 500,
    text: expect.stringContaining('itself needs a login'),
  });
});

test('hashers, strategies, entry points, contexts and limiters can be configured', async () => {
  const files = {
    'app/Reversed.ts': `export class Reversed {
      hash(text: string) { return [...text].reverse().join(''); }
      verify(hash: string, text: string) { return hash === this.hash(text); }
      needsRehash() { return false; }
    }`,
    'app/Gate.ts': `import { Response } from 'partita';
      export class Gate { start() { return new Response('Who goes there?', 401); } }`,
    'app/Night.ts': `import type { VoterInterface } from 'partita/security';
      export class Night implements VoterInterface { vote(_token: unknown, subject: unknown) { return subject === 'night' ? false : undefined; } }`,
    'app/Tokens.ts': `export class Tokens { getUserBadgeFrom(identifier: string) { return { identifier }; } }`,
    'app/Mail.ts': `import type { RateLimiter } from 'partita/rate-limiter';
      export class Mail { constructor(readonly outgoingMailLimiter: RateLimiter) {} }`,
  };
  const project = projectWith(
    `providers: { users: { memory: { users: { ann: { password: terces, roles: ROLE_A }, bob: { password: terces } } } } },
     password_hashers: { old: { id: App\\Reversed }, 'partita/security#InMemoryUser': { algorithm: bcrypt, cost: 4, migrate_from: old } },
     access_decision_manager: { strategy: unanimous },
     firewalls: {
       b: { pattern: ^/b, context: site, entry_point: App\\Gate, access_token: { token_handler: App\\Tokens, token_extractors: query_string } },
       a: { context: site, json_login: { check_path: first }, login_throttling: { max_attempts: 1, interval: 1 hour }, switch_user: { role: ROLE_A, target_route: second } } }`,
    `@Route('/a', { name: 'first' }) async a(security: Security) { return [await security.isGranted('ROLE_A'), await security.isGranted('ROLE_A', 'night')]; }
     @Route('/b', { name: 'second' }) @IsGranted('ROLE_A') b() { return {}; }
     @Route('/c') @RateLimit('outgoing_mail', { methods: ['POST'], tokens: 2, key: (request) => request.query.get('to', '') }) c(mail: import('../Mail.ts').Mail) { return { limit: mail.outgoingMailLimiter.limit }; }`,
    files,
  );
  const limiters = `limiters: { outgoing_mail: { limit: '%env(int:LIMIT)%', interval: 1 day, policy: sliding_window } }`;
  project.write({
    'config/config_test.yml': `imports: [{ resource: config.yml }]\nframework: { rate_limiter: { dsn: '%env(DSN)%', ${limiters} } }`,
  });
  const kernel = await boot(project, { env: { ...env, LIMIT: '3', DSN: 'memory://' } });
  const browser = new Browser(kernel);
  const statusOf = async (url, init) => (await browser.request(url, init)).status;

  expect((await browser.request('/b')).text).toBe('Who goes there?');
  expect([
    await statusOf('/b?access_token=ann'),
    await statusOf('/b', { headers: { Authorization: 'Bearer ann' } }),
  ]).toEqual([200, 401]);
  expect((await browser.request('/a', { json: { username: 'ann', password: 'secret' } })).json).toEqual([true, false]);
  expect(await statusOf('/b')).toBe(200);
  expect((await browser.request('/a?_switch_user=bob')).location).toBe('/b');
  await browser.request('/a', { json: { username: 'ann', password: 'wrong' } });
  expect((await browser.request('/a', { json: { username: 'ann', password: 'wrong' } })).json.detail).toContain(
    'in 60 minutes',
  );

  const hasher = await kernel.container.get('security.password_hasher');
  expect(await hasher.hashPassword(new InMemoryUser('x'), 'x')).toMatch(/^\$2y\$04\$/);
  const post = { method: 'POST' };
  expect([await statusOf('/c?to=a', post), await statusOf('/c?to=a', post), await statusOf('/c?to=b', post)]).toEqual([
    200, 429, 200,
  ]);
  expect((await browser.request('/c?to=a')).json).toEqual({ limit: 3 });
});
