import { existsSync, readFileSync, rmSync } from 'node:fs';
import { runCommand } from 'partita/framework-bundle';
import { Request } from 'partita/http-foundation';
import { runInScope } from 'partita/scope';
import { TwigBundle } from 'partita/twig-bundle';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { createProject, errorOf } from '../../support/project.ts';
import { unit, xliff1 } from '../../translation/xliff.ts';

const FILES = {
  'config/config.yml': `
    framework:
      secret: test
      enabled_locales: [fr, de, pt_BR]
      set_locale_from_session: true
      set_locale_from_accept_language: true
      set_content_language_from_locale: true
    services:
      App\\Controller\\: { resource: ../app/Controller }
  `,
  'config/routing.yml': `
    app: { resource: ../app/Controller/, type: attribute }
  `,
  'app/Controller/PageController.ts': `
    import { Request, Response } from 'partita/http-foundation';
    import { Route } from 'partita/routing';
    import { t as later, Translator } from 'partita/translation';

    const t = (text: string) => text;

    export class PageController {
      constructor(private readonly translator: Translator) {}

      @Route('/hello')
      @Route('/{_locale}/hello', { name: 'localized' })
      async hello(): Promise<Response> {
        await new Promise((resolve) => setTimeout(resolve, 2));
        return new Response(this.translator.trans('hello'));
      }

      @Route('/choose/{locale}/now')
      choose(request: Request, locale: string): Response {
        request.session.set('_locale', locale);
        this.translator.locale = locale;
        return new Response(this.translator.trans('hello'));
      }

      others(isNew: boolean, domain: string): unknown[] {
        return [later(isNew ? 'new' : \`same\`), later('a' + 'b', {}, 'mail'), later('moving', {}, domain), t('not a message')];
      }
    }
  `,
  'app/Resources/translations/messages.en.yml': 'hello: Hello\nnew: New\nsame: OK\n',
  'app/Resources/translations/messages.fr.yml': '# Keep me\nhello: Bonjour\nsame: OK\nold: Vieux\ncart: Mon panier\n',
  'app/Resources/translations/messages.de.xlf': xliff1([unit(1, 'hello', 'Hallo')], 'de'),
  'app/Resources/ShopBundle/translations/messages.fr.yml': 'cart: Caddie\npay: Régler\n',
  'shop/Resources/views/page.html.twig': "{{ 'ship'|trans }} {% trans %}track{% endtrans %}",
  'shop/ShopBundle.ts': `
    import { Bundle } from 'partita/http-kernel';
    import { t } from 'partita/translation';
    export class ShopBundle extends Bundle {}
    export const LABELS = [t('cart'), t('refund')];
  `,
  'shop/Resources/translations/messages.fr.json': '{"cart": "Panier", "pay": "Payer", "ship": "Livrer"}',
};

let project;
let kernel;
let translator;

beforeAll(async () => {
  project = createProject(FILES, { keep: true });
  const { ShopBundle } = await project.import('shop/ShopBundle.ts');
  kernel = await project.boot({ bundles: [new TwigBundle(), new ShopBundle()], debug: true });
  translator = await kernel.container.get('translator');
});

afterAll(() => project.remove());

const get = (path, headers = {}) => kernel.handle(Request.create(path, { headers }));
const textOf = async (path, headers) => (await get(path, headers)).text();
const inFrench = (id) => runInScope(() => translator.trans(id, {}, undefined, 'fr'));

describe('Catalogues', () => {
  test("of the application win over its overrides of a bundle, and those over the bundle's", async () => {
    expect(await Promise.all(['cart', 'pay', 'ship', 'new'].map(inFrench))).toEqual([
      'Mon panier',
      'Régler',
      'Livrer',
      'New',
    ]);
  });

  test('serve templates, in the locale of the work', async () => {
    const twig = await kernel.container.get('twig');
    const page = await runInScope(() => translator.withLocale('fr', () => twig.render('@Shop/page.html.twig')));
    expect(page).toBe('Livrer track');
  });

  test('follow their files in debug', async () => {
    const file = 'app/Resources/translations/messages.fr.json';
    for (const text of ['Un', 'Deux']) {
      project.write({ [file]: JSON.stringify({ live: text }) });
      expect(await inFrench('live')).toBe(text);
    }
    rmSync(project.path(file));
    expect(await inFrench('live')).toBe('live');
  });

  test('are compiled by the warmer, so that production reads no source', async () => {
    const own = createProject({
      'config/config.yml': 'framework: { default_locale: fr }',
      'app/Resources/translations/messages.fr.yml': 'a: b',
    });
    const production = await own.boot({ environment: 'prod', debug: false });
    expect((await runCommand(production, 'cache:warmup')).stderr).toBe('');
    rmSync(own.path('app/Resources'), { recursive: true });
    const next = await own.boot({ environment: 'prod', debug: false });
    expect((await next.container.get('translator')).trans('a')).toBe('b');
  });
});

describe('The locale of a request', () => {
  test('comes from the route first, and concurrent requests keep their own', async () => {
    const paths = ['/fr/hello', '/de/hello', '/en/hello', '/pt-br/hello', '/hello'];
    const texts = await Promise.all(paths.map((path) => textOf(path, { 'accept-language': 'de-AT, en;q=0.5' })));
    expect(texts).toEqual(['Bonjour', 'Hallo', 'Hello', 'Hello', 'Hallo']);
  });

  test('comes from the session before Accept-Language, while it is enabled', async () => {
    const visit = async (locale) => {
      const [cookie] = (await get(`/choose/${locale}/now`)).headers.get('set-cookie').split(';');
      return textOf('/hello', { cookie, 'accept-language': 'de' });
    };
    expect([await visit('fr'), await visit('it')]).toEqual(['Bonjour', 'Hallo']);
  });

  test('is stated in the response, with the headers that chose it', async () => {
    const summary = ({ status, headers, vary }) => [
      status,
      headers.get('content-language'),
      vary.filter((name) => name !== 'Accept'),
    ];
    const responses = await Promise.all(
      ['/hello', '/fr/hello', '/nowhere', '/it/hello'].map((path) => get(path, { 'accept-language': 'pt-BR' })),
    );
    expect(responses.map(summary)).toEqual([
      [200, 'pt-BR', ['Cookie', 'Accept-Language']],
      [200, 'fr', []],
      [404, 'pt-BR', ['Cookie', 'Accept-Language']],
      [404, 'pt-BR', ['Cookie', 'Accept-Language']],
    ]);
  });

  test('cannot come from Accept-Language without locales to choose from', async () => {
    const files = { 'config/config.yml': 'framework: { set_locale_from_accept_language: true }' };
    expect((await errorOf(createProject(files).boot())).message).toContain('enabled_locales');
  });
});

describe('The commands', () => {
  const statesOf = async (line) => {
    const { stdout, exitCode } = await runCommand(kernel, `debug:translation ${line} --format json`);
    return [exitCode, JSON.parse(stdout).map(({ domain, id, states }) => [`${domain}:${id}`, ...states].join(' '))];
  };

  test('debug:translation tells missing, unused and fallback messages apart', async () => {
    expect(await statesOf('fr_CA')).toEqual([
      1,
      [
        'mail:ab missing',
        'messages:cart',
        'messages:hello',
        'messages:new missing fallback',
        'messages:old unused',
        'messages:same fallback',
      ],
    ]);
    expect(await statesOf('fr --only-unused')).toEqual([1, ['messages:old unused']]);
    expect(await statesOf('en --only-missing --domain messages')).toEqual([0, []]);
    expect(await statesOf('fr Shop --only-missing')).toEqual([
      1,
      ['messages:refund missing', 'messages:track missing'],
    ]);
    expect((await runCommand(kernel, 'debug:translation fr')).stdout).toMatch(
      /hello\s+Bonjour\s+fr\s+\S*PageController\.ts:14/,
    );
  });

  test('translation:extract writes only with --force, only adds, and adds once', async () => {
    const path = (name) => project.path(`app/Resources/translations/${name}`);
    const preview = await runCommand(kernel, 'translation:extract fr');
    expect(preview.stdout).toContain('2 messages');
    expect(preview.stderr).toContain('"moving" is left out');
    expect(existsSync(path('mail.fr.yml'))).toBe(false);

    await runCommand(kernel, 'translation:extract fr --force --format xlf');
    expect(readFileSync(path('messages.fr.yml'), 'utf8')).toBe(
      `${FILES['app/Resources/translations/messages.fr.yml']}new: ~\n`,
    );
    expect(readFileSync(path('mail.fr.xlf'), 'utf8')).toContain('<source>ab</source>');
    expect(await inFrench('new')).toBe('New');
    expect((await runCommand(kernel, 'translation:extract fr --force')).stdout).toContain('already list');

    await runCommand(kernel, 'translation:extract fr ShopBundle --force --prefix __');
    expect(await inFrench('refund')).toBe('__refund');
  });

  test('lint:xliff checks folders and stdin', async () => {
    expect((await runCommand(kernel, ['lint:xliff', project.path('app')])).exitCode).toBe(0);
    const { exitCode, stderr } = await runCommand(kernel, 'lint:xliff -', { stdin: xliff1([unit('', 'a', 'b')]) });
    expect([exitCode, stderr]).toEqual([1, expect.stringContaining('stdin:5: <trans-unit> needs an id')]);
  });
});
