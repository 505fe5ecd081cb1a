import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { Bundle, Kernel } from 'partita/http-kernel';
import { describe, expect, test } from 'vitest';
import { createProject, errorOf } from '../support/project.ts';

/** A kernel with only the given bundles, which counts its compilations. */
function kernelOf(project, { bundles = [], ...options } = {}) {
  return new (class BareKernel extends Kernel {
    compilations = 0;
    registerBundles = () => bundles;
    build() {
      this.compilations++;
    }
  })({ projectDir: project.dir, environment: 'dev', ...options });
}

async function booted(project, options) {
  const kernel = kernelOf(project, options);
  await kernel.boot();
  return kernel;
}

describe('the cache', () => {
  const files = {
    'config/config.yml': `
      parameters: { name: first, token: '%env(TOKEN)%' }
      services:
        App\\: { resource: ../app, public: true }
    `,
    'app/Clock.ts': 'export class Clock {}',
    '.env': 'TOKEN=from-dot-env',
  };

  test('in debug it is reused until a config file changes or a class appears', async () => {
    const project = createProject(files);
    expect([(await booted(project)).compilations, (await booted(project)).compilations]).toEqual([1, 0]);
    project.write({ 'app/Till.ts': 'export class Till {}' });
    expect((await booted(project)).container.has('App\\Till')).toBe(true);
    project.write({ 'config/config_dev.yml': 'parameters: { name: second }' });
    expect((await booted(project)).container.getParameter('name')).toBe('second');
    expect(
      readdirSync(project.path('var/cache/dev')).filter((entry) => entry.startsWith('build-')).length,
    ).toBeLessThan(2);
  });

  test('in production it stands until it is cleared, and holds no environment value', async () => {
    const project = createProject(files);
    const first = await booted(project, { environment: 'prod' });
    expect([first.debug, first.container.getParameter('token')]).toEqual([false, 'from-dot-env']);
    expect(readFileSync(project.path('var/cache/prod/container.json'), 'utf8')).not.toContain('from-dot-env');

    project.write({ 'config/config.yml': "parameters: { name: second, token: '%env(TOKEN)%' }" });
    const { container } = await booted(project, { environment: 'prod', env: { TOKEN: 'real' } });
    expect([container.getParameter('name'), container.getParameter('token')]).toEqual(['first', 'real']);
    await first.clearCache();
    expect((await booted(project, { environment: 'prod' })).container.getParameter('name')).toBe('second');
    expect(await first.container.get('App\\Clock')).toEqual({});
  });

  test.each(['{"half', 'null', '{}'])('a cache file that holds %s is rebuilt', async (content) => {
    const project = createProject(files);
    await booted(project, { environment: 'prod' });
    writeFileSync(project.path('var/cache/prod/container.json'), content);
    expect((await booted(project, { environment: 'prod' })).container.getParameter('name')).toBe('first');
  });

  test('a required warmer that fails stops every boot, and an optional one waits for warm-up', async () => {
    const project = createProject({
      'app/Warmer.ts': `import type { CacheWarmerInterface } from 'partita/http-kernel';
        export class Warmer implements CacheWarmerInterface { warmUp() { throw new Error('cold'); } }`,
      'config/config.yml': 'services:\n  App\\Warmer: ~',
      'config/config_prod.yml': 'services:\n  App\\Warmer: { tags: [{ name: kernel.cache_warmer, required: true }] }',
    });
    await expect((await booted(project)).warmUp()).rejects.toThrow('cold');
    await expect(booted(project, { environment: 'prod' })).rejects.toThrow('cold');
    expect(existsSync(project.path('var/cache/prod/container.json'))).toBe(false);
  });
});

describe('bundles', () => {
  const bundle = (name, body = '') =>
    `import { Bundle } from 'partita/http-kernel'; export class ${name} extends Bundle { ${body} }`;
  const files = {
    'AcmeShopBundle/AcmeShopBundle.ts': bundle('AcmeShopBundle'),
    'AcmeShopBundle/Till.ts': 'export class Till { constructor(readonly currency: string, readonly label: string) {} }',
    'AcmeShopBundle/DependencyInjection/AcmeShopExtension.ts': `
      import { Extension } from 'partita/dependency-injection';
      import { z } from 'zod';
      export class AcmeShopExtension extends Extension {
        schema = z.object({ currency: z.string().default('EUR') });
        load(config, container) { container.getDefinition('till').setArgument('$currency', config.currency); }
      }
    `,
    'AcmeShopBundle/Resources/config/services.yaml': `
      imports: ['@AcmeShopBundle/Resources/config/label.yml']
      services:
        till: { class: AcmeShopBundle\\Till, public: true, arguments: { $label: '%label%' } }
    `,
    'AcmeShopBundle/Resources/config/label.yml': 'parameters: { label: parent }',
    'ChildBundle/ChildBundle.ts': bundle('ChildBundle', `getParent() { return 'AcmeShopBundle'; }`),
    'ChildBundle/Resources/config/label.yml': 'parameters: { label: child }',
    'ChildBundle/Resources/config/services.yml': 'parameters: { child: loaded }',
    'config/config.yml': 'acme_shop: { currency: CHF }',
  };

  test('services and an extension are found by convention, and a child and the application override resources', async () => {
    const project = createProject(files);
    const { AcmeShopBundle } = await project.import('AcmeShopBundle/AcmeShopBundle.ts');
    const { ChildBundle } = await project.import('ChildBundle/ChildBundle.ts');
    const tillWith = async (bundles) => (await booted(project, { bundles })).container.get('till');
    expect(await tillWith([new AcmeShopBundle()])).toEqual({ currency: 'CHF', label: 'parent' });
    expect(await tillWith([new ChildBundle(), new AcmeShopBundle()])).toMatchObject({ label: 'child' });
    project.write({ 'app/Resources/AcmeShopBundle/config/label.yml': 'parameters: { label: app }' });
    expect(await tillWith([new ChildBundle(), new AcmeShopBundle()])).toMatchObject({ label: 'app' });

    const kernel = await booted(project, { bundles: [new ChildBundle(), new AcmeShopBundle()] });
    expect(kernel.container.getParameter('child')).toBe('loaded');
    expect(kernel.locateResource('@!AcmeShopBundle/Resources/config/label.yml')).toBe(
      project.path('AcmeShopBundle/Resources/config/label.yml'),
    );
    expect(() => kernel.locateResource('@AcmeShopBundle/../config/config.yml')).toThrow('without ".."');
    expect(() => kernel.locateResource('@AcmeShpoBundle/x')).toThrow('Did you mean "AcmeShopBundle"?');
  });

  const journal = [];
  class Recording extends Bundle {
    boot = async () => void journal.push(`boot ${this.name}`);
    shutdown = () => void journal.push(`stop ${this.name}`);
  }
  class BaseBundle extends Recording {}
  class TopBundle extends Recording {
    getDependencies = () => [BaseBundle];
  }
  class FailingBundle extends Bundle {
    boot = () => Promise.reject(new Error('no start'));
  }

  test('a dependency is registered and boots first, once, and stops last', async () => {
    const kernel = kernelOf(createProject(), { bundles: [new TopBundle()] });
    await Promise.all([kernel.boot(), kernel.boot()]);
    await kernel.shutdown();
    expect(journal.splice(0)).toEqual(['boot BaseBundle', 'boot TopBundle', 'stop TopBundle', 'stop BaseBundle']);
    expect(() => kernel.container).toThrow('not booted');
  });

  test('a failed boot stops the bundles that had started', async () => {
    await expect(booted(createProject(), { bundles: [new BaseBundle(), new FailingBundle()] })).rejects.toThrow(
      'no start',
    );
    expect(journal.splice(0)).toEqual(['boot BaseBundle', 'stop BaseBundle']);
  });

  const needing = (name, dependency) =>
    Object.defineProperties(new BaseBundle(), {
      name: { value: name },
      getDependencies: { value: () => [dependency] },
    });

  test.each([
    [
      [needing('BlogBundle', 'TwigBundle')],
      'BlogBundle needs TwigBundle, which is not registered. Add "new TwigBundle()" to registerBundles().',
    ],
    [[new BaseBundle(), needing('A', 'Base')], 'Write its full name, BaseBundle.'],
    [[needing('A', 'B'), needing('B', 'A')], 'A -> B -> A'],
    [[new BaseBundle(), new BaseBundle()], 'Two bundles are called BaseBundle.'],
    [[BaseBundle], 'Write "new BaseBundle()".'],
  ])('a wrong list of bundles is refused with the fix (%#)', async (bundles, message) => {
    expect((await errorOf(booted(createProject(), { bundles }))).message).toContain(message);
  });
});

test('an environment name cannot be a path', () => {
  expect(() => kernelOf(createProject(), { environment: '../prod' })).toThrow('cannot be an environment');
});
