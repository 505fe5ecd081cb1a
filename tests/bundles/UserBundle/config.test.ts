import { readFileSync } from 'node:fs';
import { UserBundle } from 'partita/user-bundle';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { createProject, errorOf } from '../../support/project.ts';
import { PASSWORD, startSite } from './site.ts';

function listen(site, name, listener) {
  site.dispatcher.addListener(name, listener);
  onTestFinished(() => site.dispatcher.removeListener(name, listener));
}

test('without a user class, the boot says to make one', async () => {
  const error = await errorOf(createProject({ 'config/config.yml': '' }).boot({ bundles: [new UserBundle()] }));
  expect(error.message).toMatch(/UserBundle\\Entity\\User, .* no entity extends/);
});

describe('in production', () => {
  let site;
  beforeAll(async () => {
    const files = {
      'config/more.yml': `
        framework:
          router: { default_uri: '%env(SITE_URL)%' }
          rate_limiter: { limiters: { user_mail_by_address: { limit: 1 } } }
        user:
          response_time: 60
          from: Accounts <accounts@example.com>
          password_min_length: 12
          target_route: me
          token_lifetimes: { confirmation: '%env(int:LIFETIME)%' }
      `,
      'app/Resources/UserBundle/views/layout.html.twig': `<title>{% block user_title %}{% endblock %}</title><div id="frame">{% block user_content %}{% endblock %}</div>`,
      'app/Resources/translations/UserBundle.en.yml': 'login: { title: Come in }',
    };
    site = await startSite({ files, environment: 'prod', env: { SITE_URL: 'https://shop.example/', LIFETIME: '600' } });
  });
  afterAll(() => site.remove());

  test('a mailed link never takes its host from the request', async () => {
    const email = site.address();
    await site.register(email, { client: site.client({ baseUrl: 'http://other.example:81' }), path: '/fr/register' });
    expect(site.linkTo(email)).toMatch(/^https:\/\/shop\.example\/fr\/register\/confirm\?token=[\da-f]{64}$/);
    expect(site.mailsTo(email)[0].html).not.toContain('other.example');
  });

  test('the answer comes after the fixed time, also when there is nothing to do', async () => {
    const client = await site.open('/reset-password');
    const start = performance.now();
    await client.submitForm('Send the link', { 'Email address': site.address() }, { followRedirects: false });
    expect(performance.now() - start).toBeGreaterThan(55);
  });

  test('the answer does not wait for slow work, which still finishes', async () => {
    const answered = Promise.withResolvers();
    listen(site, 'user.created', () => answered.promise);
    listen(site, 'kernel.terminate', ({ request }) => void (request.method === 'POST' && answered.resolve()));
    const email = site.address();
    expect(await site.register(email)).toHaveText('h1', 'Check your mail');
    expect(site.mailsTo(email)).toHaveLength(1);
  });

  test('a registration that cannot be stored is an error, however late it fails', async () => {
    listen(site, 'user.creating', async ({ user }) => {
      await new Promise((resolve) => setTimeout(resolve, 80));
      user.createdAt = null;
    });
    const email = site.address();
    expect(await site.register(email)).toHaveStatus(500);
    expect(site.mailsTo(email)).toEqual([]);
  });

  test('a listener that fails once the account is stored is logged, and the mail still goes out', async () => {
    listen(site, 'user.created', () => Promise.reject(new Error('The listener broke.')));
    const email = site.address();
    expect(await site.register(email)).toHaveText('h1', 'Check your mail');
    expect(site.mailsTo(email)).toHaveLength(1);
    expect(readFileSync(site.project.path('var/logs/prod.log'), 'utf8')).toContain('The listener broke.');
  });

  test('listeners hear of a stored account even when its mail fails', async () => {
    const heard = [];
    listen(site, 'mailer.sending', () => Promise.reject(new Error('No mail today.')));
    listen(site, 'user.created', ({ user }) => void heard.push(user.email));
    const email = site.address();
    await site.register(email);
    expect(heard).toEqual([email]);
  });

  test('the options take effect', async () => {
    const email = site.address();
    expect(await site.register(email, { password: 'eleven long' })).toHaveStatus(422);
    await site.register(email);
    expect(await site.register(email)).toHaveText('too many attempts');
    expect(site.mailsTo(email)).toMatchObject([
      { from: { address: 'accounts@example.com' }, text: expect.stringContaining('for 10 minutes') },
    ]);
    const client = await site.open(site.linkTo(email));
    expect((await client.submitForm('Confirm and log in', { Password: PASSWORD })).json().email).toBe(email);
    expect(await site.open('/login')).not.toHaveElement('[name=_remember_me]');
  });

  test('one file replaces the layout, and a catalogue a text', async () => {
    expect(await site.open('/login')).toHaveText('#frame h1', 'Come in');
  });
});

describe('in debug mode, with trusted hosts and no registration', () => {
  let site;
  beforeAll(async () => {
    const config = `
      framework: { trusted_hosts: ['^shop\\.example$'] }
      user: { registration: false, response_time: 0 }
    `;
    site = await startSite({ files: { 'config/more.yml': config }, debug: true });
  });
  afterAll(() => site.remove());
  const client = () => site.client({ baseUrl: 'https://shop.example' });

  test('a link has the trusted host of the request', async () => {
    const email = await site.addUser();
    await site.ask('/reset-password', email, client());
    expect(site.linkTo(email)).toMatch(/^https:\/\/shop\.example\/reset-password\/new\?/);
  });

  test('the registration page and its link are gone', async () => {
    expect(await client().get('/register')).toHaveStatus(404);
    expect(await client().get('/login')).not.toHaveText('Create an account');
  });

  test('a failure is shown to the developer', async () => {
    listen(site, 'mailer.sending', () => Promise.reject(new Error('The listener broke.')));
    const page = await site.ask('/reset-password', await site.addUser(), client());
    expect(page.error.message).toBe('The listener broke.');
  });

  test('the templates pass the linter', async () => {
    expect(await site.run('lint:twig')).toHaveExitCode(0);
  });

  test('a mistake in the config stops the boot, with its line', async () => {
    site.project.write({ 'config/more.yml': 'user:\n  token_lifetimes: { pasword_reset: 600 }' });
    const error = await errorOf(site.project.boot({ bundles: [new UserBundle()], environment: 'dev' }));
    expect(error.message).toMatch(/password_reset/);
    expect(error.message).toMatch(/more\.yml:2/);
  });
});
