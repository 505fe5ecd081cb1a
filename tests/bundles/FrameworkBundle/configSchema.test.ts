import { globSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseYaml } from 'partita/config';
import { configJsonSchema } from 'partita/dependency-injection';
import { runCommand } from 'partita/framework-bundle';
import { beforeAll, describe, expect, test } from 'vitest';
import { z } from 'zod';
import { AppKernel } from '../../../app/AppKernel.ts';
import { createProject, REPOSITORY } from '../../support/project.ts';

const validatorOf = (schema) => {
  const validator = z.fromJSONSchema(JSON.parse(JSON.stringify(schema)));
  return (yaml) => validator.safeParse(parseYaml(yaml)).success;
};

describe("the schema of the demo's config", () => {
  let accepts;
  beforeAll(async () => {
    const builder = await new AppKernel({ projectDir: REPOSITORY, environment: 'dev' }).createContainerBuilder();
    accepts = validatorOf(await configJsonSchema(builder.extensions));
  });

  const files = globSync(['config/*.yml', 'bin/skeleton/config/*', 'bundles/*/Resources/config/services.yml'], {
    cwd: REPOSITORY,
  });
  test.each(files.filter((file) => !file.includes('routing')))('accepts %s', (file) => {
    expect(accepts(readFileSync(join(REPOSITORY, file), 'utf8'))).toBe(true);
  });

  test.each([
    ['framework: { secret: x }', 'framework: { secrett: x }'],
    ['framework: { limits: { body: 2M } }', 'framework: { limits: { body: [2] } }'],
    ['framework: ~', 'framwork: ~'],
    ['when@prod: { twig: { globals: { a: 1 } } }', 'when@prod: { twig: { global: { a: 1 } } }'],
    ["framework: { session: { lifetime: '%env(int:LIFE)%' } }", 'framework: { session: { lifetime: long } }'],
    ["framework: { logger: { level: '%level%' } }", 'framework: { logger: { level: loud } }'],
    [
      'doctrine: { orm: { filters: { a: App\\Filter } } }',
      'doctrine: { orm: { filters: { a: { clas: App\\Filter } } } }',
    ],
    ['security: { firewalls: { main: { logout: true } } }', 'security: { firewalls: { main: { log_out: true } } }'],
    ['imports: [a.yml, { resource: b.yml }]', 'imports: [{ resorce: b.yml }]'],
    ["services: { a: '@b', c: [1], d: { $size: 1 }, e: ~, f: { class: F } }", 'services: { f: { clas: F } }'],
    ['services: { _defaults: { public: true } }', 'services: { _defaults: { class: F } }'],
  ])('accepts %s and refuses %s', (right, wrong) => {
    expect([accepts(right), accepts(wrong)]).toEqual([true, false]);
  });
});

test("a third party's bundle is in the schema that a debug boot writes and the command prints", async () => {
  const project = createProject({
    'ShopBundle/ShopBundle.ts': "import { Bundle } from 'partita'; export class ShopBundle extends Bundle {}",
    'ShopBundle/DependencyInjection/ShopExtension.ts': `
      import { Extension } from 'partita/dependency-injection';
      import { z } from 'zod';
      const aisle = z.object({ name: z.string(), get aisles() { return z.array(aisle).optional(); } });
      export class ShopExtension extends Extension {
        schema = z.object({ currency: z.enum(['EUR', 'CHF']).default('EUR').describe('Of all prices.'), top: aisle.optional() });
      }
    `,
  });
  const { ShopBundle } = await project.import('ShopBundle/ShopBundle.ts');
  const kernel = await project.boot({ environment: 'dev', bundles: [new ShopBundle()] });
  const file = project.path('var/config.schema.json');
  const { $comment: _comment, ...written } = JSON.parse(readFileSync(file, 'utf8'));
  expect(JSON.parse((await runCommand(kernel, 'config:dump-schema')).stdout)).toEqual(written);
  expect(written.properties.shop.properties.currency).toMatchObject({ description: 'Of all prices.', default: 'EUR' });
  const accepts = validatorOf(written);
  expect(['name', 'nam'].map((key) => accepts(`shop: { top: { aisles: [{ ${key}: Tea }] } }`))).toEqual([true, false]);

  const warmer = await kernel.container.get('kernel.cache_warmers');
  const { ino } = statSync(file);
  await warmer.warmUp('required');
  expect(statSync(file).ino).toBe(ino);
  writeFileSync(project.path('ShopBundle/DependencyInjection/more.ts'), '');
  await warmer.warmUp('required');
  expect(statSync(file).ino).not.toBe(ino);
});
