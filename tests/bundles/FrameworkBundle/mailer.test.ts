import { runCommand } from 'partita/framework-bundle';
import { Request } from 'partita/http-foundation';
import { t } from 'partita/translation';
import { TwigBundle } from 'partita/twig-bundle';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { PLAIN, startSmtpServer } from '../../mailer/smtpServer.ts';
import { createProject, errorOf } from '../../support/project.ts';

const FILES = {
  'config/config.yml': `
    framework:
      logger: { terminal: silent }
      mailer: { headers: { X-App: shop }, recipients: '%env(MAIL_TO)%' }
    services:
      App\\Shop: ~`,
  'config/routing.yml': `welcome: { path: '/{_locale}/welcome', controller: 'App\\Shop::welcome' }`,
  'app/Shop.ts': `
    import type { Request } from 'partita/http-foundation';
    import type { Mailer } from 'partita/mailer';
    export class Shop {
      constructor(private readonly mailer: Mailer) {}
      async welcome(request: Request) {
        const context = { name: request.query.get('name', 'Ann') };
        await this.mailer.sendLater({ to: 'ann@example.com', template: 'welcome.html.twig', context });
        return { ok: true };
      }
    }`,
  'app/Resources/translations/messages.fr.yml': 'Welcome: Bienvenue',
  'app/Resources/views/layout.html.twig': `{% block html %}<img src="{{ mail.image('logo.png') }}">{% block content %}{% endblock %}{% endblock %}`,
  'app/Resources/views/welcome.html.twig': `
    {% extends 'layout.html.twig' %}
    {% block subject %}{{ 'Welcome'|trans }}, {{ name }}{% endblock %}
    {% block content %}<a href="{{ url('welcome') }}">{{ name }}</a>{% endblock %}`,
  'app/Resources/views/whole.txt.twig': '{{ name }}',
  'app/Resources/views/whole.html.twig': '<p>{{ name }}</p>',
  'logo.png': 'PNG',
};

let project;
beforeAll(() => void (project = createProject(FILES, { keep: true })));
afterAll(() => project.remove());

function boot(environment, env = {}) {
  const variables = { APP_SECRET: 'x', MAIL_TO: '', MAILER_DSN: '', MAILER_FROM: '', ...env };
  return project.boot({ bundles: [new TwigBundle()], environment, env: variables });
}

describe('in the test environment', () => {
  let kernel, mailer, mailbox;
  beforeAll(async () => {
    kernel = await boot('test', { MAILER_DSN: 'not to be used' });
    mailer = await kernel.container.get('mailer');
    mailbox = await kernel.container.get('mailer.mailbox');
  });

  test('a template gets the host and the locale of its request, and only its HTML is escaped', async () => {
    const name = `<b>Tom & "Jo's" &amp;`;
    await kernel.handle(Request.create('https://shop.example/fr/welcome', { query: { name } }));
    const mail = await mailbox.one({ subject: 'Tom' });
    expect(mail).toMatchObject({
      subject: `Bienvenue, ${name}`,
      text: `${name} <https://shop.example/fr/welcome>`,
      links: ['https://shop.example/fr/welcome'],
      headers: { 'X-App': 'shop' },
      attachments: [{ filename: 'logo.png', content: Buffer.from('PNG') }],
    });
    expect(mail.html).toContain(`<img src="cid:${mail.attachments[0].cid}">`);
    expect(mail.html).toContain('&lt;b&gt;Tom &amp;');
  });

  test('whole templates and a translated subject follow the locale of the mail', async () => {
    const templates = { textTemplate: 'whole.txt.twig', htmlTemplate: 'whole.html.twig', context: { name: '<&amp;' } };
    const message = await mailer.send({ to: 'a@example.com', subject: t('Welcome'), locale: 'fr', ...templates });
    expect(message).toMatchObject({ subject: 'Bienvenue', text: '<&amp;', html: '<p>&lt;&amp;amp;</p>' });
  });

  test.each([
    [{ template: 'whole.html.twig' }, 'give it as "htmlTemplate"'],
    [{ htmlTemplate: 'whole.txt.twig' }, 'Nothing is escaped'],
  ])('the template %j is refused', async (email, text) => {
    expect((await errorOf(mailer.send({ to: 'a@example.com', ...email }))).message).toContain(text);
  });
});

test('in dev, the console and a sandboxed page show what another process kept', async () => {
  await (await boot('dev')).handle(Request.create('/en/welcome?name=<script>'));
  const kernel = await boot('dev');
  const get = (path) => kernel.handle(Request.create(path));

  const page = await (await get('/_mail')).text();
  expect(page).toContain('Welcome, &lt;script&gt;');
  const [, sandbox, source] = /<iframe [^>]*sandbox="(.*?)" src="(.*?)"/.exec(page);
  expect(sandbox).not.toMatch(/scripts|same-origin|forms/);
  const frame = await get(source);
  expect(frame.headers.get('content-security-policy')).toMatch(/^sandbox .*default-src 'none'/);
  expect(await frame.text()).toContain('src="data:image/png;base64,UE5H"');
  expect((await get(source.replace(/html$/, '0'))).headers.get('content-disposition')).toContain('attachment');
  expect((await get('/_mail/unknown')).status).toBe(404);

  expect((await runCommand(kernel, 'mailer:list')).stdout).toContain('Welcome, <script>');
  expect((await runCommand(kernel, 'mailer:test bo@example.com')).stderr).toContain('kept, and not sent');
  expect((await runCommand(kernel, 'mailer:list last')).stdout).toContain('The application can send mail.');
  await runCommand(kernel, 'mailer:list --clear');
  expect((await runCommand(kernel, 'mailer:list --format json')).stdout.trim()).toBe('[]');
});

describe('in production', () => {
  test('sending without a DSN fails in the request, and there is no mail page', async () => {
    const kernel = await boot('prod');
    expect((await kernel.handle(Request.create('/en/welcome'))).status).toBe(500);
    expect((await kernel.handle(Request.create('/_mail'))).status).toBe(404);
    expect((await errorOf((await kernel.container.get('mailer')).sendLater({}))).code).toBe('no_transport');
  });

  test('the response does not wait for the server, and a shutdown does', async () => {
    const smtp = await startSmtpServer(PLAIN);
    const env = { MAILER_DSN: `smtp://${smtp.address}`, MAILER_FROM: 'shop@example.com' };
    const kernel = await boot('prod', { ...env, MAIL_TO: 'qa@example.com, lead@example.com' });
    expect((await runCommand(kernel, 'mailer:test bo@example.com')).stdout).toContain('took the mail to qa@');

    const release = smtp.hold();
    const { url } = await kernel.listen({ port: 0, host: '127.0.0.1' });
    expect(await (await fetch(`${url}/en/welcome`)).json()).toEqual({ ok: true });
    const stopped = kernel.shutdown();
    expect(smtp.received).toHaveLength(1);
    release();
    await stopped;
    expect(smtp.received[1]).toMatchObject({ from: 'shop@example.com', to: ['qa@example.com', 'lead@example.com'] });
  });
});

test('a service can be the transport', async () => {
  const kernel = await createProject({
    'config/config.yml': `
      framework: { mailer: { transport: App\\Api, from: a@example.com, return_path: b@example.com } }
      services: { App\\Api: ~ }`,
    'app/Api.ts':
      'export class Api { sent: unknown[] = []; async send(message: unknown) { this.sent.push(message); } }',
  }).boot();
  await (await kernel.container.get('mailer')).send({ to: 'c@example.com', text: 'Hi' });
  expect((await kernel.container.get('App\\Api')).sent).toMatchObject([{ envelope: { from: 'b@example.com' } }]);
});

test('a bad DSN in the config is refused with its line', async () => {
  const project = createProject({ 'config/config.yml': 'framework:\n  mailer:\n    dsn: smpt://127.0.0.1' });
  expect((await errorOf(project.boot())).message).toMatch(/config\.yml:3.*must start with smtp/s);
});
