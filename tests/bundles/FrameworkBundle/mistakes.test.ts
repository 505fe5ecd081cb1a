import { Request } from 'partita/http-foundation';
import { TwigBundle } from 'partita/twig-bundle';
import { expect, test } from 'vitest';
import { createProject, errorOf } from '../../support/project.ts';

test.each([
  ["arguments: ['@request']", /"request", which does not exist.*Inject RequestStack/],
  ["arguments: ['@session']", /"session", which does not exist.*Inject RequestStack/],
  ['tags: [{ name: kernel.event_listener, event: kernel.requets }]', /config.yml:1: .*Did you mean "kernel.request"/],
])('a service with %s stops the boot with advice', async (keys, expected) => {
  const project = createProject({
    'app/Audit.ts': 'export class Audit { constructor(...values: unknown[]) {} invoke() {} }',
    'config/config.yml': `services: { App\\Audit: { ${keys} } }`,
  });
  expect((await errorOf(project.boot())).message).toMatch(expected);
});

test("a child bundle's controller renders the guessed template of the parent, which the application can override", async () => {
  const project = createProject({
    'shop/ShopBundle.ts': `import { Bundle } from 'partita'; export class ShopBundle extends Bundle {}`,
    'shop/Controller/CartController.ts': `
      import { Route, Template } from 'partita';
      export class CartController {
        @Route('/show') @Template() show() { return { by: 'parent' }; }
        @Route('/edit') @Template() edit() {}
      }
    `,
    'shop/Resources/views/cart/show.html.twig': 'show by {{ by }}',
    'shop/Resources/views/cart/edit.html.twig': 'edit',
    'child/ChildBundle.ts': `
      import { Bundle } from 'partita';
      export class ChildBundle extends Bundle { getParent() { return 'ShopBundle'; } }
    `,
    'child/Controller/CartController.ts': `
      import { CartController as Base } from '../../shop/Controller/CartController.ts';
      export class CartController extends Base { show() { return { by: 'child' }; } }
    `,
    'app/Resources/ShopBundle/views/cart/edit.html.twig': 'edit by the application',
    'config/routing.yml': "shop: { resource: '@ShopBundle/Controller/' }",
  });
  const { ShopBundle } = await project.import('shop/ShopBundle.ts');
  const { ChildBundle } = await project.import('child/ChildBundle.ts');
  const kernel = await project.boot({ bundles: [new TwigBundle(), new ShopBundle(), new ChildBundle()] });
  const pageOf = async (path) => (await kernel.handle(Request.create(path))).text();
  expect([await pageOf('/show'), await pageOf('/edit')]).toEqual(['show by child', 'edit by the application']);
});
