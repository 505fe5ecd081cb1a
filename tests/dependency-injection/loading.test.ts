import { Extension, service } from 'partita/dependency-injection';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { compile, compileError, PROBE } from './support.ts';

test('imports take globs, either YAML extension and TypeScript, and when@ sections follow the environment', async () => {
  const { container } = await compile({
    ...PROBE,
    'services.yml': `
      imports: ['packages/*.{yml,yaml}', other.yml, code.ts, { resource: broken.yml, ignore_errors: true }]
      parameters: { stage: any }
      when@test: { parameters: { stage: test } }
      when@prod: { parameters: { stage: prod } }
    `,
    'packages/a.yml': 'parameters: { a: 1, last: a }',
    'packages/b.yaml': 'parameters: { last: b }',
    'other.yaml': 'parameters: { other: 2 }',
    'broken.yml': 'a: [',
    'code.ts': `import { Probe } from './app/Probe.ts';
      export default ({ environment }) => ({ services: { probe: { class: Probe, arguments: [environment, '%a%', /x/i, 1n] } } });`,
  });
  expect(['a', 'last', 'other', 'stage'].map((name) => container.getParameter(name))).toEqual([1, 'b', 2, 'test']);
  expect((await container.get('probe')).args).toEqual(['test', 1, /x/i, 1n]);
});

class ShopExtension extends Extension {
  alias = 'shop';
  schema = z.object({
    name: z.string().default('unnamed'),
    rate: z.string().optional(),
    tags: z.array(z.string()).default([]),
  });

  load(config, container) {
    container.setParameter('shop.colour', 'red');
    container.register('shop', 'App\\Probe').setArguments([config, service('till')]);
    container.register('till', 'App\\Probe').setArguments(['from the extension']);
  }
}

class ThemeExtension extends Extension {
  alias = 'theme';

  prepend(container) {
    container.prependExtensionConfig('shop', { name: 'themed', tags: ['theme'] });
  }
}

const configure = (builder) =>
  [new ShopExtension(), new ThemeExtension()].forEach((extension) => builder.registerExtension(extension));

test('an extension gets config merged from files and other extensions, and the application overrides its services', async () => {
  const { container } = await compile(
    {
      ...PROBE,
      'base.yml': "shop: { tags: [base], rate: '5%% of %env(BASIS)%' }",
      'services.yml': `
        imports: [base.yml]
        parameters: { owner: Zoë, shop.colour: blue }
        shop: { name: '%owner% & Co' }
        services:
          till: { class: App\\Probe, arguments: ['%shop.colour%'] }
      `,
    },
    { configure, env: { BASIS: 'all' } },
  );
  const [config, till] = (await container.get('shop')).args;
  expect(config).toEqual({ name: 'Zoë & Co', rate: '5% of all', tags: ['theme', 'base'] });
  expect(till.args).toEqual(['blue']);
});

test('an unknown key of an extension names the file that has it', async () => {
  const files = {
    ...PROBE,
    'base.yml': 'shop:\n  nmae: x',
    'services.yml': 'imports: [base.yml]\nshop: { tags: [a] }',
  };
  expect(await compileError(files, { configure })).toBe('base.yml:2: shop: unknown key "nmae". Did you mean "name"?');
});

test('passes run by priority, and what they add is autoconfigured for later ones', async () => {
  const { container } = await compile(
    { ...PROBE, 'services.yml': '{}' },
    {
      configure(builder) {
        builder.registerForAutoconfiguration('App\\Probe').addTag('probe');
        builder.addCompilerPass((compiling) =>
          compiling.setParameter(
            'found',
            compiling.findTagged('probe').map(({ id }) => id),
          ),
        );
        builder.addCompilerPass({ process: async (compiling) => void compiling.register('late', 'App\\Probe') }, 10);
      },
    },
  );
  expect(container.getParameter('found')).toEqual(['late']);
});

test('inline services, classes and withers can be written in YAML', async () => {
  const { container, project } = await compile({
    ...PROBE,
    'app/Frozen.ts':
      'export class Frozen { constructor(readonly size = 0) {} withSize(size: number) { return new Frozen(size); } }',
    'services.yml': `
      services:
        a:
          class: App\\Probe
          arguments: [!class App\\Probe, !service { class: App\\Frozen, calls: [withSize: !returns_clone [3]] }]
    `,
  });
  expect((await container.get('a')).args).toEqual([(await project.import('app/Probe.ts')).Probe, { size: 3 }]);
});

test('outside tests a private service cannot be fetched, and the error says why', async () => {
  const { container } = await compile(
    { ...PROBE, 'services.yml': 'services:\n  App\\Probe: ~' },
    { exposePrivate: false },
  );
  await expect(container.get('App\\Probe')).rejects.toThrow('is private. Inject it, or set "public: true"');
});

test("'@!id' gives a service only when it is made already", async () => {
  const user = "{ class: App\\Probe, arguments: ['@!a', ['@!a'], { a: '@!a' }, '@!none'], calls: [set: ['@!a']] }";
  const { container } = await compile({
    ...PROBE,
    'services.yml': `services: { a: { class: App\\Probe }, early: ${user}, late: ${user} }`,
  });
  expect((await container.get('early')).args).toEqual([null, [], {}, null]);
  const a = await container.get('a');
  expect((await container.get('late')).args).toEqual([a, [a], { a }, null, a]);
});

test('a variable that is null is empty inside text', async () => {
  const { container } = await compile({ 'services.yml': "parameters: { path: '%env(default::PREFIX)%/shop' }" });
  expect(container.getParameter('path')).toBe('/shop');
});
