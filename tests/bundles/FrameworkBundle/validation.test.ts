import { execFileSync } from 'node:child_process';
import { runCommand } from 'partita/framework-bundle';
import { Request } from 'partita/http-foundation';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { createProject, errorOf, REPOSITORY } from '../../support/project.ts';

const ROUTING = {
  'config/config.yml': `
    imports: [{ resource: services.yml }]
    framework: { validation: { translation_domain: shop }, serializer: { naming: snake_case } }`,
  'config/routing.yml': 'app: { resource: ../app/Controller/, type: attribute }',
};

const project = createProject(
  {
    ...ROUTING,
    'config/services.yml': String.raw`
      services:
        App\Service\: { resource: ../app/Service/ }`,
    'bundles/ShopBundle/ShopBundle.ts': `
      import { Bundle } from 'partita/http-kernel';
      export class ShopBundle extends Bundle {}`,
    'bundles/ShopBundle/Model/Item.ts': 'export class Item { sku!: string; amount = 1; }',
    'bundles/ShopBundle/Resources/config/validation.yml': String.raw`
      ShopBundle\Model\Item:
        properties:
          amount: [Positive]`,
    'app/Resources/config/validation.yml': String.raw`
      ShopBundle\Model\Item:
        properties:
          sku: [App\Service\InStock: ~]`,
    'app/Resources/translations/shop.fr.yml': "name.short: '$property : $constraint1 lettres'",
    'app/Service/Stock.ts': "export class Stock { readonly skus = ['a']; }",
    'app/Service/InStock.ts': `
      import { ValidatorConstraint, type ValidatorConstraintInterface } from 'class-validator';
      import { type ConstraintValidatorInterface, defineConstraint } from 'partita/validator';
      import type { Stock } from './Stock.ts';
      export class InStockValidator implements ConstraintValidatorInterface {
        constructor(private readonly stock: Stock) {}
        validate(value, options, context) {
          if (value && !this.stock.skus.includes(value)) context.addViolation('Sold out.', { code: 'sold_out' });
        }
      }
      export const InStock = defineConstraint({ name: 'InStock', validatedBy: InStockValidator });
      @ValidatorConstraint({ name: 'noSku' })
      export class NoSku implements ValidatorConstraintInterface {
        constructor(private readonly stock: Stock) {}
        validate(value) { return !this.stock.skus.includes(value); }
      }`,
    'app/Service/UrlNormalizer.ts': `
      import type { NormalizerInterface } from 'partita/serializer';
      export class UrlNormalizer implements NormalizerInterface<URL> {
        supports(target) { return target === URL; }
        normalize(url) { return url.pathname; }
      }`,
    'app/Dto.ts': `
      import { IsOptional, MinLength, Validate } from 'class-validator';
      import type { UploadedFile } from 'partita/http-foundation';
      import { Groups, SerializedName } from 'partita/serializer';
      import { Assert } from 'partita/validator';
      import type { Item } from '../bundles/ShopBundle/Model/Item.ts';
      import { NoSku } from './Service/InStock.ts';
      export class Cart {
        @SerializedName('owner_name') @MinLength(2, { message: 'name.short' }) @Validate(NoSku) name!: string;
        @Assert.Count({ min: 1 }) items!: Item[];
        @IsOptional() @MinLength(2) coupon!: string;
        @Assert.File({ maxSize: 5 }) receipt?: UploadedFile;
      }
      export class Search { @Assert.Range({ min: 1, max: 50 }) limit = 10; tags: string[] = []; since?: Date; }
      export class View { @Groups('a') one = 1; @Groups('b') numberTwo = 2; @Groups('a') url = new URL('http://localhost/x'); }`,
    'app/Controller/CartController.ts': `
      import { Controller, Route } from 'partita';
      import { Serialize } from 'partita/serializer';
      import { MapQueryString, MapRequestPayload } from 'partita/validator';
      import type { Item } from '../../bundles/ShopBundle/Model/Item.ts';
      import { type Cart, type Search, View } from '../Dto.ts';
      export class CartController extends Controller {
        @Route('/{_locale}/cart', { name: 'cart' })
        cart(@MapRequestPayload() cart: Cart) { return { ...cart, receipt: cart.receipt?.size, type: cart.items[0].constructor.name }; }
        @Route('/items', { name: 'items' })
        items(@MapRequestPayload({ acceptFormat: 'json', allowExtraFields: false, key: 'data', status: 400 }) items: Item[] | null) { return { items }; }
        @Route('/search', { name: 'search' })
        search(@MapQueryString() search: Search) { return search; }
        @Route('/view', { name: 'view' }) @Serialize({ groups: 'a', status: 201 })
        view() { return new View(); }
        @Route('/json', { name: 'json' })
        other() { return this.json(new View(), { groups: 'b' }); }
      }`,
  },
  { keep: true },
);
let kernel;
beforeAll(async () => {
  const { ShopBundle } = await project.import('bundles/ShopBundle/ShopBundle.ts');
  kernel = await project.boot({ bundles: [new ShopBundle()], debug: false });
});
afterAll(project.remove);

async function send(url, init = {}) {
  const headers = { accept: 'application/json', ...init.headers };
  const response = await kernel.handle(Request.create(url, { method: 'POST', ...init, headers }));
  const body = JSON.parse(await response.text());
  return [response.status, body.violations?.map(({ propertyPath, code }) => `${propertyPath} ${code}`) ?? body];
}

describe('a payload', () => {
  test('becomes its class, with nested ones and only the declared fields', async () => {
    const json = { owner_name: 'Al', admin: true, items: [{ sku: 'a', price: 0 }], coupon: null };
    expect(await send('/en/cart', { json })).toEqual([
      200,
      { name: 'Al', items: [{ sku: 'a', amount: 1 }], type: 'Item' },
    ]);
  });

  test('fails with all its violations at once, from types, decorators, every bundle’s YAML and services', async () => {
    const json = { owner_name: 'a', items: [{ sku: 'b', amount: 0 }, { amount: 'x' }], coupon: 5 };
    const [status, violations] = await send('/en/cart', { json });
    expect([status, violations.sort()]).toEqual([
      422,
      [
        'coupon invalid_type',
        'items[0].amount too_low',
        'items[0].sku sold_out',
        'items[1].amount invalid_type',
        'items[1].sku missing_field',
        'owner_name minLength',
        'owner_name noSku',
      ],
    ]);
  });

  test('is answered with a problem in the locale of each request', async () => {
    const ask = (locale) =>
      kernel.handle(Request.create(`/${locale}/cart`, { method: 'POST', json: { owner_name: 'b', items: [] } }));
    const [french, german] = await Promise.all([ask('fr'), ask('de')]);
    expect(french.headers.get('content-type')).toContain('application/problem+json');
    expect(JSON.parse(await french.text()).violations).toEqual(
      expect.arrayContaining([
        { propertyPath: 'owner_name', code: 'minLength', message: 'name : 2 lettres' },
        { propertyPath: 'items', code: 'too_few', message: 'Indiquez au moins 1 élément.' },
      ]),
    );
    expect(await german.text()).toContain('Geben Sie mindestens 1 Eintrag an.');
  });

  test('may be a form with files', async () => {
    const upload = async (content) => {
      const form = new FormData();
      Object.entries({ owner_name: 'Al', 'items[0][sku]': 'a', 'items[0][amount]': '3' }).forEach((pair) =>
        form.set(...pair),
      );
      form.set('receipt', new File([content], 'a.txt'));
      const encoded = new Response(form);
      const headers = { 'content-type': encoded.headers.get('content-type') };
      return send('/en/cart', { headers, body: Buffer.from(await encoded.arrayBuffer()) });
    };
    expect(await upload('abc')).toMatchObject([200, { items: [{ amount: 3 }], receipt: 3 }]);
    expect(await upload('abcdef')).toEqual([422, ['receipt too_large']]);
  });

  test('that is malformed, of another type, empty or no object is refused', async () => {
    const post = (body, type) => send('/en/cart', { body, headers: { 'content-type': type } });
    expect((await post('{', 'application/json'))[0]).toBe(400);
    expect((await post('{}', 'text/plain'))[0]).toBe(415);
    expect(await post('[]', 'application/json')).toEqual([422, [' invalid_type']]);
    expect(await send('/en/cart')).toEqual([
      422,
      expect.arrayContaining(['items missing_field', 'owner_name minLength']),
    ]);
  });

  test('with too many values is refused before any is read', async () => {
    expect((await send('/en/cart', { json: { items: Array.from({ length: 10_000 }, () => ({})) } }))[0]).toBe(413);
  });

  test('follows the options of its decorator', async () => {
    expect(await send('/items', { json: { data: [{ sku: 'a' }] } })).toEqual([
      200,
      { items: [{ sku: 'a', amount: 1 }] },
    ]);
    expect(await send('/items', { json: { data: [{ sku: 'a', x: 1 }] } })).toEqual([400, ['data[0].x no_such_field']]);
    expect(await send('/items')).toEqual([200, { items: null }]);
    expect((await send('/items', { form: { a: '1' } }))[0]).toBe(415);
  });
});

test('a query string is converted by the declared types', async () => {
  expect(await send('/search')).toEqual([200, { limit: 10, tags: [] }]);
  expect(await send('/search?limit=5&tags[]=a&since=2024-02-29')).toEqual([
    200,
    { limit: 5, tags: ['a'], since: '2024-02-29T00:00:00.000Z' },
  ]);
  expect(await send('/search?limit=99&since=x')).toEqual([422, ['since invalid_type', 'limit not_in_range']]);
});

test('controllers write JSON by groups and with the normalizers that are services', async () => {
  expect(await send('/view')).toEqual([201, { one: 1, url: '/x' }]);
  expect(await send('/json')).toEqual([200, { number_two: 2 }]);
});

test('debug:validator shows the constraints of a class or a file', async () => {
  const { stdout } = await runCommand(kernel, ['debug:validator', 'ShopBundle/Model/Item']);
  expect(stdout).toMatch(/amount\W+Positive\W+Default[^]*sku\W+InStock/);
  const listed = await runCommand(kernel, ['debug:validator', project.path('app/Dto.ts'), '--format=json']);
  expect(Object.values(JSON.parse(listed.stdout))[1]).toEqual([
    { property: 'limit', constraint: 'Range', groups: ['Default'], options: { min: 1, max: 50 } },
  ]);
  expect((await runCommand(kernel, ['debug:validator', 'App\\Nothing'])).exitCode).not.toBe(0);
});

test('a fault in a configured file stops the boot', async () => {
  const broken = createProject({
    'config/config.yml': 'framework: { validation: { mapping: { paths: [rules] } } }',
    'rules/a.yaml': 'App\\Missing: ~',
  });
  expect((await errorOf(broken.boot())).message).toContain('rules/a.yaml:1');
});

test('class-validator is loaded by the first check that needs it', () => {
  const script = `
    import { Assert, Validator } from 'partita/validator';
    const isLoaded = () => Object.keys(process.getBuiltinModule('module').createRequire(import.meta.url).cache).some((file) => file.includes('class-validator'));
    await new Validator().validate('', [Assert.NotBlank(), Assert.Email()]);
    const before = isLoaded();
    await new Validator().validate('a', Assert.Email());
    console.log(before, isLoaded());`;
  const args = ['--import', 'partita/register', '--input-type=module', '--eval', script];
  expect(execFileSync(process.execPath, args, { cwd: REPOSITORY, encoding: 'utf8' })).toMatch(/false.* .*true/);
});
