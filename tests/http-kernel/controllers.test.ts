import { Request } from 'partita/http-foundation';
import { afterAll, describe, expect, test } from 'vitest';
import { createProject, errorOf } from '../support/project.ts';

const bundle = (name, body = '') => `import { Bundle } from 'partita'; export class ${name} extends Bundle { ${body} }`;

const project = createProject(
  {
    'config/config.yml': `
      parameters: { greeting: Hello }
      services:
        _defaults: { bind: { $bound: '%greeting%!' } }
        App\\: { resource: ../app }
        twig: { class: App\\Engine }
        plain.controller: { class: App\\Plain }
    `,
    'config/routing.yml': `
      app: { resource: ../app/Controller/ }
      short: { path: /short, controller: 'ShopBundle:Cart:show' }
      suffixed: { path: /suffixed, controller: 'Shop:Cart:listAction' }
      full: { path: /full, controller: 'ShopBundle\\Controller\\CartController::show' }
      service: { path: /service, controller: 'plain.controller::hello' }
      invoked: { path: /invoked, controller: plain.controller }
      about:
        path: /about
        controller: FrameworkBundle:Template:invoke
        defaults: { template: about.html.twig, context: { team: 3 }, maxAge: 60 }
      old_number:
        path: /old/{value}
        controller: FrameworkBundle\\Controller\\RedirectController
        defaults: { route: number, permanent: true, keepQueryParams: true }
      old_path: { path: /old, controller: FrameworkBundle\\Controller\\RedirectController, defaults: { path: '/about#top', keepRequestMethod: true } }
    `,
    'ShopBundle/ShopBundle.ts': bundle('ShopBundle'),
    'ShopBundle/Controller/CartController.ts': `export class CartController { showAction() { return ['parent show']; } list() { return ['parent list']; } }`,
    'ChildBundle/ChildBundle.ts': bundle('ChildBundle', `getParent() { return 'ShopBundle'; }`),
    'ChildBundle/Controller/CartController.ts': `export class CartController { showAction() { return ['child show']; } }`,
    'app/Engine.ts':
      'export class Engine { render(name: string, context: object) { return name + JSON.stringify(context); } }',
    'app/Plain.ts': `export class Plain { hello() { return ['hello']; } invoke() { return ['invoked']; } }`,
    'app/Money.ts': `
      import type { ArgumentMetadata, ArgumentResolverInterface } from 'partita/http-kernel';
      export class Money { constructor(readonly cents: number) {} }
      export class MoneyResolver implements ArgumentResolverInterface {
        resolverFor({ name, type }: ArgumentMetadata) {
          return type.kind === 'class' && type.shortName === 'Money' ? async (request) => new Money(request.attributes.get(name) * 100) : undefined;
        }
      }
    `,
    'app/Journal.ts': `
      import { AsEventListener, Response } from 'partita';
      import * as kernel from 'partita/http-kernel';
      export class Journal {
        seen: string[] = [];
        @AsEventListener({ event: 'kernel.request' }) @AsEventListener({ event: 'kernel.controller' })
        @AsEventListener({ event: 'kernel.controller_arguments' }) @AsEventListener({ event: 'kernel.view' })
        @AsEventListener({ event: 'kernel.response' }) @AsEventListener({ event: 'kernel.exception' })
        @AsEventListener({ event: 'kernel.finish_request' }) @AsEventListener({ event: 'kernel.terminate' })
        note(event) { this.seen.push((event.isMainRequest ? '' : 'sub ') + event.constructor.eventName.slice(7)); }

        @AsEventListener({ priority: 64 }) early(event: kernel.RequestEvent) {
          if (event.request.query.has('maintenance')) event.response = new Response('closed', 503);
        }
        @AsEventListener() swap(event: kernel.ControllerEvent) {
          if (event.request.query.has('swap')) event.controller = 'plain.controller::hello';
        }
        @AsEventListener() spoil(event: kernel.ResponseEvent) {
          if (event.request.query.has('spoil')) throw new Error('spoiled');
        }
      }
    `,
    'app/Controller/PageController.ts': `
      import { Autowire, Controller, MapQueryParameter, Request, Route, Router, Template } from 'partita';
      import { FragmentRenderer, MapAttribute } from 'partita/http-kernel';
      import { Money } from '../Money.ts';
      enum Colour { Red = 'red', Blue = 'blue' }
      export class PageController extends Controller {
        @Route('/number/{value}', { name: 'number' }) number(value: number) { return [value]; }
        @Route('/boolean/{value}') boolean(value: boolean) { return [value]; }
        @Route('/date/{value}') date(value: Date) { return [value.toISOString()]; }
        @Route('/enum/{value}') enum(value: Colour) { return [value]; }
        @Route('/bigint/{value}') bigint(value: bigint) { return [String(value + 1n)]; }
        @Route('/union/{value}') union(value: string | number) { return [value]; }
        @Route('/renamed/{id}') renamed(@MapAttribute('id') value: number, other = 7) { return [value, other]; }
        @Route('/query') query(@MapQueryParameter('q') term: string, @MapQueryParameter() ids: number[], @MapQueryParameter() page = 1) { return [term, ids, page]; }
        @Route('/injected') injected(router: Router, request: Request, bound: string, @Autowire('%greeting%') decorated: string) {
          return [router.generate('about'), request === this.request, bound, decorated, this.getParameter('greeting')];
        }
        @Route('/money/{price}') money(price: Money) { return [price.cents]; }
        @Route('/forward') forwarding() { return this.forward('App:Page:money', { price: new Money(5) }); }
        @Route('/loop') loop() { return this.forward('App:Page:loop'); }
        @Route('/fragments') async fragments(renderer: FragmentRenderer) {
          return Promise.all([renderer.render('App:Page:echo', { word: 'a' }), renderer.render('App:Page:echo', { word: 'b' }), renderer.render({ uri: '/number/3' })]);
        }
        async echo() { await null; return [this.request.attributes.get('word')]; }
        @Route('/guessed/{id}') @Template() showAll(id: number) {}
        @Route('/feed') @Template() showXMLFeed() {}
        @Route('/named') @Template('named.html.twig', { status: 201 }) named() { return { a: 1 }; }
        @Route('/rendered') rendered() { return this.render('page.html.twig', { a: 1 }, { status: 202 }); }
        @Route('/json') asJson() { return this.json({ url: this.generateUrl('number', { value: 1 }, 'url') }, { status: 201 }); }
        @Route('/redirect') redirecting() { return this.redirectToRoute('number', { value: 2 }, 303); }
        @Route('/file') download() { return this.file(import.meta.filename, 'é.txt'); }
        @Route('/missing') missing() { throw this.createNotFoundException('No such thing.'); }
        @Route('/nothing') nothing() {}
        @Route('/bare-status') bareStatus() { return this.json({}, 201); }
        @Route('/returned') returned() { return this.createNotFoundException('Gone'); }
        @Route('/fetch') global() { return new Response('x'); }
        @Route('/typo/{slug}') typo(slgu: string) { return []; }
        @Route('/only-post', { methods: ['POST'] }) onlyPost() { return []; }
        @Route('/slash/') slash() { return []; }
      }
    `,
  },
  { keep: true },
);
afterAll(project.remove);

const { ShopBundle } = await project.import('ShopBundle/ShopBundle.ts');
const { ChildBundle } = await project.import('ChildBundle/ChildBundle.ts');
const kernel = await project.boot({ bundles: [new ShopBundle(), new ChildBundle()] });

const get = (url) => kernel.handle(Request.create(url, { headers: { accept: 'application/json' } }));
const dataAt = async (url) => JSON.parse(await (await get(url)).text());

describe('arguments', () => {
  test.each([
    ['/number/-1.5', [-1.5]],
    ['/boolean/Off', [false]],
    ['/date/2024-02-29', ['2024-02-29T00:00:00.000Z']],
    ['/date/2024-02-29T10:00+02:00', ['2024-02-29T08:00:00.000Z']],
    ['/enum/blue', ['blue']],
    ['/bigint/9007199254740993', ['9007199254740994']],
    ['/union/12', [12]],
    ['/union/twelve', ['twelve']],
    ['/renamed/3', [3, 7]],
    ['/query?q=a&ids[]=1&ids[]=2&page=', ['a', [1, 2], 1]],
    ['/injected', ['/about', true, 'Hello!', 'Hello', 'Hello']],
    ['/money/3', [300]],
  ])('%s fills them by name and type', async (url, expected) => {
    expect(await dataAt(url)).toEqual(expected);
  });

  test.each([
    '/number/1e3',
    '/number/0x10',
    '/number/9007199254740993',
    '/boolean/maybe',
    '/date/2023-02-29',
    '/date/today',
    '/enum/green',
    '/bigint/1.5',
  ])('the bad route value in %s is a 404', async (url) => expect((await get(url)).status).toBe(404));

  test.each([
    ['/query', 'The query parameter "q" is required.'],
    ['/query?q=a&page=two', 'The query parameter "page" must be a number.'],
    ['/query?q[]=a', 'The field "q" must be a single value.'],
  ])('the bad query in %s is a 400 that names the field', async (url, detail) => {
    expect(await dataAt(url)).toMatchObject({ status: 400, detail });
  });
});

describe('names of controllers', () => {
  test.each([
    ['/short', 'child show'],
    ['/full', 'child show'],
    ['/suffixed', 'parent list'],
    ['/service', 'hello'],
    ['/invoked', 'invoked'],
  ])('%s reaches its method, in a child bundle where that has it', async (url, expected) => {
    expect(await dataAt(url)).toEqual([expected]);
  });
});

describe('responses', () => {
  test.each([
    ['/guessed/4', 200, 'page/show_all.html.twig{"id":4}'],
    ['/feed', 200, 'page/show_xml_feed.html.twig{}'],
    ['/named', 201, 'named.html.twig{"a":1}'],
    ['/rendered', 202, 'page.html.twig{"a":1}'],
    ['/about', 200, 'about.html.twig{"team":3}'],
    ['/json', 201, '{"url":"http://localhost/number/1"}'],
    ['/forward', 200, '[5]'],
    ['/fragments', 200, JSON.stringify(['["a"]', '["b"]', '[3]'])],
    ['/anything?maintenance', 503, 'closed'],
    ['/number/1?swap', 200, '["hello"]'],
  ])('%s answers %i with its body', async (url, status, body) => {
    const response = await get(url);
    expect([response.status, await response.text()]).toEqual([status, body]);
  });

  test.each([
    ['/redirect', 303, 'location', '/number/2'],
    ['/old/5?a=b', 301, 'location', '/number/5?a=b'],
    ['/old?a=$%26', 307, 'location', '/about?a=$%26#top'],
    ['/slash', 301, 'location', 'http://localhost/slash/'],
    ['/only-post', 405, 'allow', 'POST'],
    ['/about', 200, 'cache-control', 'max-age=60, public'],
    ['/file', 200, 'content-disposition', expect.stringContaining("filename*=utf-8''%C3%A9.txt")],
  ])('%s answers %i with its %s header', async (url, status, header, value) => {
    const response = await get(url);
    expect([response.status, response.headers.get(header)]).toEqual([status, value]);
  });

  test.each([
    ['/missing', 404, 'No such thing.'],
    ['/number/%E0%A4%A', 400, 'percent-encoding'],
    ['/returned', 500, /returned a NotFoundHttpError\. Write "throw"/],
    ['/bare-status', 500, /Write \{ status: 201 \}/],
    ['/nothing', 500, /PageController\.ts:\d+: .*::nothing returned nothing.*Is a "return" missing\?/],
    ['/fetch', 500, "import { Response } from 'partita'"],
    ['/typo/a', 500, 'Did you mean "slug"?'],
    ['/loop', 500, 'nested more than 32 deep'],
    ['/number/1?spoil', 500, 'spoiled'],
  ])('%s fails with %i and says why', async (url, status, detail) => {
    expect(await dataAt(url)).toMatchObject({
      status,
      detail: typeof detail === 'string' ? expect.stringContaining(detail) : expect.stringMatching(detail),
    });
  });
});

test.each([
  ['/number/1', 'request controller controller_arguments view response finish_request terminate'],
  ['/missing', 'request controller controller_arguments exception response finish_request terminate'],
  [
    '/forward',
    'request controller controller_arguments sub request sub controller sub controller_arguments sub view sub response sub finish_request response finish_request terminate',
  ],
])('the events of %s come in order', async (url, expected) => {
  const journal = await kernel.container.get('App\\Journal');
  journal.seen = [];
  await get(url);
  expect(journal.seen.join(' ')).toBe(expected);
});

test.each([
  [
    "'App:Home:indx'",
    'index() {}',
    /routing\.yml:1: The route "home" leads nowhere\. .*has no public method "indx"\. Did you mean "index"\?/,
  ],
  ["'App:Hoem:index'", 'index() {}', 'Did you mean "App\\Controller\\HomeController"?'],
  ["'App:Home'", 'index() {}', 'is not the name of a controller'],
  [
    "'App:Home:index'",
    'index(mailer: Mailer) {}',
    /argument "mailer" of .*HomeController\.ts:2\).*no service or argument resolver gives Mailer/,
  ],
  [
    "'App:Home:index'",
    'constructor(request: Request) {} index() {}',
    /argument "request" needs Request\. .*Inject RequestStack/,
  ],
])('a route to %s with %s stops the boot', async (controller, body, message) => {
  const broken = createProject({
    'config/routing.yml': `home: { path: /, controller: ${controller} }`,
    'app/Controller/HomeController.ts': `import { Request } from 'partita'; interface Mailer {}\nexport class HomeController { ${body} }`,
  });
  expect((await errorOf(broken.boot())).message).toMatch(message);
});
