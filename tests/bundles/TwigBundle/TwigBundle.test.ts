import { readdirSync } from 'node:fs';
import { runCommand } from 'partita/framework-bundle';
import { Request } from 'partita/http-foundation';
import { TwigBundle } from 'partita/twig-bundle';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { createProject, errorOf } from '../../support/project.ts';

const FILES = {
  'config/config.yml': `
    framework:
        secret: a-secret-that-is-only-for-these-tests
        router: { default_uri: 'https://example.com/shop' }
        assets:
            version: v1
            packages:
                hashed: { version_strategy: content_hash }
    twig:
        paths: { mails: Mail }
        globals: { site: 'Tom & Co', handle: '@@tom', counter: '@App\\Counter' }
        constants: { PAGE_SIZE: 20 }
        classes: ['App\\Counter']
        date: { format: 'd.m.Y H:i', timezone: Europe/Paris }
        number_format: { decimals: 1, decimal_point: ',', thousands_separator: ' ' }
    services:
        App\\Counter: ~
        App\\Heavy: ~
        App\\AppExtension: ~
        App\\PageController: ~
        security: { class: App\\Tokens }
  `,
  'config/routing.yml': `
    page: { path: '/page/{name}', controller: 'App\\PageController::page' }
    side: { path: /side, controller: 'App\\PageController::side' }
    flash: { path: /flash, controller: 'App\\PageController::flash' }
  `,
  'app/Counter.ts': `export class Counter { static LIMIT = 7; static made = 0; value = ++Counter.made; }`,
  'app/Tokens.ts': `export class Tokens { getUser() { return Promise.resolve({ name: 'Ann' }); } }`,
  'app/Heavy.ts': `
    import { AsTwigFilter, AsTwigFunction, AsTwigTest } from 'partita/twig-bundle';
    export class Heavy {
      static made = 0;
      constructor() { Heavy.made++; }
      @AsTwigFilter('wrap', { isSafe: ['html'], preEscape: 'html' })
      async wrap(text: string, tagName = 'b', className = '') { return \`<\${tagName} class="\${className}">\${text}</\${tagName}>\`; }
      @AsTwigFunction('variable', { needsContext: true })
      variable(context: Record<string, unknown>, name: string) { return context[name]; }
      @AsTwigTest('long')
      isLong(text: string) { return text.length > 3; }
      @AsTwigFunction('asset_version')
      version() { return 'overridden'; }
    }
  `,
  'app/AppExtension.ts': `
    import { Environment, type TwigExtensionInterface, TwigFunction, type TwigJs } from 'partita/twig';
    export class AppExtension implements TwigExtensionInterface {
      constructor(private readonly twig: Environment) {}
      getFunctions() { return [new TwigFunction('has_template', (name: string) => this.twig.exists(name))]; }
      extendTwigJs(Twig: TwigJs) { Twig.extendFilter('repeat', (value: string, [times]: number[]) => value.repeat(times)); }
    }
  `,
  'app/PageController.ts': `
    import { Controller } from 'partita/framework-bundle';
    import { Request, Response } from 'partita/http-foundation';
    export class PageController extends Controller {
      page(name: string) { return this.render(name + '.html.twig'); }
      side(request: Request, max: number = 1) { return new Response(\`<i>\${max}\${request.query.get('q') ?? ''}</i>\`); }
      flash() { this.addFlash('success', 'Saved <b>'); return this.render('flashes.html.twig'); }
    }
  `,
  'app/Resources/views/base.html.twig':
    '<title>{% block title %}{{ site }}{% endblock %}</title>{% block body %}{% endblock %}',
  'app/Resources/views/urls.html.twig': `{{ path('page', {name: 'a b', x: 1, y: 2}) }} {{ url('side') }} {{ absolute_url(asset('a.css')) }} {{ absolute_url('b') }}`,
  'app/Resources/views/app.html.twig': `{{ app.request.query.get('q') }} {{ app.environment }} {{ app.debug }} {{ app.user.name }} {{ path(app.current_route, app.current_route_parameters) }}`,
  'app/Resources/views/fragments.html.twig': `{{ render(controller('App\\\\PageController::side', {max: 3}, {q: 'x'})) }}{{ render(path('side')) }}{{ render('/nothing', {ignore_errors: true}) }}`,
  'app/Resources/views/flashes.html.twig': `{% for type, all in app.flashes %}{{ type }}:{{ all|join }}{% endfor %}|{{ app.flashes('success')|length }}`,
  'app/Resources/BlogBundle/views/layout.html.twig': `{% extends '@!Blog/layout.html.twig' %}{% block body %}app({{ parent() }}){% endblock %}`,
  'app/Resources/TwigBundle/views/Exception/error404.html.twig': 'Lost: {{ status_code }} {{ status_text }}',
  'app/Resources/TwigBundle/views/Exception/error.html.twig': 'Broken: {{ status_code }}',
  'mails/welcome.txt.twig': 'Dear {{ site }}',
  'web/public/a.css': 'a {}',
  'bundles/BlogBundle/BlogBundle.ts': `import { Bundle } from 'partita/http-kernel'; export class BlogBundle extends Bundle {}`,
  'bundles/BlogBundle/Resources/views/layout.html.twig': `{% extends '::base.html.twig' %}{% block body %}blog{% endblock %}`,
  'bundles/BlogBundle/Resources/views/post/show.html.twig': `{% extends '@Blog/layout.html.twig' %}{% block title %}Post - {{ parent() }}{% endblock %}`,
  'bundles/BlogBundle/Resources/views/post/row.html.twig': 'parent row',
  'bundles/ChildBundle/ChildBundle.ts': `import { Bundle } from 'partita/http-kernel'; export class ChildBundle extends Bundle { getParent() { return 'BlogBundle'; } }`,
  'bundles/ChildBundle/Resources/views/post/row.html.twig': `child of {% include '@!Blog/post/row.html.twig' %}`,
};

let project;
let kernel;
let twig;

async function boot(options = {}) {
  const { BlogBundle } = await project.import('bundles/BlogBundle/BlogBundle.ts');
  const { ChildBundle } = await project.import('bundles/ChildBundle/ChildBundle.ts');
  return project.boot({ bundles: [new TwigBundle(), new BlogBundle(), new ChildBundle()], ...options });
}

const render = (code, context = {}) => twig.createTemplate(code).render(context);
const get = async (url, from = kernel) => (await from.handle(Request.create(url))).text();

beforeAll(async () => {
  project = createProject(FILES, { keep: true });
  kernel = await boot({ debug: true });
  twig = await kernel.container.get('twig');
});
afterAll(() => project.remove());

describe('template names', () => {
  test.each(['@Blog/post/show.html.twig', 'BlogBundle:Post:show.html.twig', '@BlogBundle/post/show.html.twig'])(
    '%s reaches parent() through an app, bundle and base chain whose middle lacks the block',
    async (name) => {
      expect(await twig.render(name)).toBe('<title>Post - Tom &amp; Co</title>app(blog)');
    },
  );

  test('a child bundle overrides its parent and can include the original', async () => {
    expect(await twig.render('@Blog/post/row.html.twig')).toBe('child of parent row');
  });

  test('a configured folder has its namespace', async () => {
    expect(await twig.render('@Mail/welcome.txt.twig')).toBe('Dear Tom & Co');
  });

  test.each([
    '../../../config/config.yml',
    '@Blog/../../BlogBundle.ts',
    'BlogBundle:../..:BlogBundle.ts',
    '::..\\..\\Counter.ts',
  ])('%s does not leave its folder', async (name) => {
    expect((await errorOf(() => twig.render(name))).message).toContain('leads out of the folders');
  });

  test('a missing template gets a near name and the folders', async () => {
    const { message } = await errorOf(() => twig.render('@Blog/post/shwo.html.twig'));
    expect(message).toContain('Did you mean "@Blog/post/show.html.twig"');
    expect(message).toContain('app/Resources/BlogBundle/views');
  });

  test('in debug, an override that appears wins at once', async () => {
    project.write({ 'bundles/BlogBundle/Resources/views/late.html.twig': 'bundle' });
    expect(await twig.render('@Blog/late.html.twig')).toBe('bundle');
    project.write({ 'app/Resources/BlogBundle/views/late.html.twig': 'app' });
    expect(await twig.render('@Blog/late.html.twig')).toBe('app');
  });
});

describe('extensions and config', () => {
  test('a decorated service is made on its first call, and its parameters have names', async () => {
    const { Heavy } = await project.import('app/Heavy.ts');
    await render('{% if false %}{{ 1|wrap }}{% endif %}');
    expect(Heavy.made).toBe(0);
    expect(await render(`{{ x|wrap(class_name: 'c') }} {{ variable('x') is long ? 'long' }}`, { x: '<hi>' })).toBe(
      '<b class="c">&lt;hi&gt;</b> long',
    );
    expect(Heavy.made).toBe(1);
  });

  test("the application's function wins over the bundle's", async () => {
    expect(await render('{{ asset_version() }}')).toBe('overridden');
  });

  test('an extension is autoconfigured, may depend on Twig, and may extend twig.js', async () => {
    expect(await render(`{{ has_template('base.html.twig') }} {{ 'ab'|repeat(2) }}`)).toBe('1 abab');
  });

  test('a global service is made when it is first read', async () => {
    expect((await project.import('app/Counter.ts')).Counter.made).toBe(0);
    expect(await render('{{ handle }} {{ counter.value }} {{ counter.value }}')).toBe('@tom 1 1');
  });

  test('formats and constants come from the config', async () => {
    const code = `{{ 0|date }} {{ 1234.56|number_format }} {{ constant('PAGE_SIZE') }} {{ constant('App\\\\Counter::LIMIT') }}`;
    expect(await render(code)).toBe('01.01.1970 01:00 1 234,6 20 7');
  });

  test('debug turns on strict variables and dump()', async () => {
    expect((await errorOf(() => render('{{ stie }}'))).message).toContain('Did you mean "site"?');
    expect(await render('{{ dump(x) }}', { x: '<b>' })).toBe('<pre class="dump">&#039;&lt;b&gt;&#039;</pre>');
  });
});

describe('during a request', () => {
  test('URLs follow the request, and outside one the default URI', async () => {
    expect(await get('http://localhost/page/urls')).toBe(
      '/page/a%20b?x=1&amp;y=2 http://localhost/side http://localhost/a.css?v1 http://localhost/page/b',
    );
    expect(await render(`{{ url('side') }} {{ absolute_url(asset('a.css', 'hashed')) }}`)).toMatch(
      /^https:\/\/example.com\/shop\/side https:\/\/example.com\/shop\/a.css\?v=[\da-f]{12}$/,
    );
  });

  test('app answers for each of many concurrent requests', async () => {
    const numbers = Array.from({ length: 20 }, (_, number) => number);
    const pages = await Promise.all(numbers.map((number) => get(`/page/app?q=${number}`)));
    expect(pages).toEqual(numbers.map((number) => `${number} test 1 Ann /page/app`));
  });

  test('flashes are shown once', async () => {
    expect(await get('/flash')).toBe('success:Saved &lt;b&gt;|0');
  });

  test('render() embeds a controller or a path', async () => {
    expect(await get('/page/fragments')).toBe('<i>3x</i><i>1</i>');
  });
});

describe('commands', () => {
  test('debug:twig lists callables with their arguments, and hides the values of globals', async () => {
    const all = JSON.parse((await runCommand(kernel, 'debug:twig --format=json')).stdout);
    expect(all.filters.wrap).toEqual(['tagName?', 'className?']);
    expect(all.globals.site).toBe('string');
    const { stdout } = await runCommand(kernel, 'debug:twig --filter=slice');
    expect(stdout).toContain('slice(start, length?, preserve_keys?)');
    expect(stdout).not.toContain('upper');
  });

  test('debug:twig shows which file wins', async () => {
    const found = JSON.parse((await runCommand(kernel, 'debug:twig @Blog/layout.html.twig --format=json')).stdout);
    expect(found.file).toContain('app/Resources/BlogBundle/views/layout.html.twig');
    expect(found.overridden).toEqual([expect.stringContaining('bundles/BlogBundle/Resources/views/layout.html.twig')]);
  });

  test('lint:twig passes the templates of the project', async () => {
    expect(await runCommand(kernel, 'lint:twig')).toMatchObject({
      exitCode: 0,
      stdout: expect.stringContaining('no errors'),
    });
  });

  test('lint:twig reports every unknown route, template and filter, and --syntax-only none of them', async () => {
    project.write({
      'other/a.html.twig': `{% include 'bsae.html.twig' %}\n{{ path('sied') }}\n{{ x|uper }}\n{{ path('page') }}\n{{ foreign() is next to(1) }}`,
    });
    const { exitCode, stdout } = await runCommand(kernel, ['lint:twig', project.path('other'), '--format=json']);
    expect(exitCode).toBe(1);
    expect(JSON.parse(stdout)[0].errors.slice(0, 4)).toEqual([
      { line: 1, message: expect.stringContaining('Did you mean "base.html.twig"') },
      { line: 2, message: expect.stringContaining('Did you mean "side"') },
      { line: 3, message: expect.stringContaining('Did you mean "upper"') },
      { line: 4, message: expect.stringContaining('needs the parameter "name"') },
    ]);
    expect((await runCommand(kernel, ['lint:twig', '--syntax-only', project.path('other')])).exitCode).toBe(0);
  });

  test('lint:twig --syntax-only still finds broken syntax', async () => {
    const { exitCode, stderr } = await runCommand(kernel, 'lint:twig --syntax-only -', { stdin: '\n{% if a %}' });
    expect(exitCode).toBe(1);
    expect(stderr).toContain('stdin:2: "if" is never closed');
  });
});

test('in production, warm-up compiles the templates and error pages are chosen by status', async () => {
  const production = await boot({ environment: 'prod', debug: false });
  await runCommand(production, 'cache:warmup');
  const compiled = readdirSync(project.path('var/cache/prod'), { recursive: true }).filter((file) =>
    /twig.\w+\.json$/.test(file),
  );
  expect(compiled.length).toBeGreaterThanOrEqual(12);
  expect(await get('/nothing', production)).toBe('Lost: 404 Not Found');
  expect(await get('/page/absent', production)).toBe('Broken: 500');
});
