import { Client } from 'partita/testing';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { dedent } from '../../support/project.ts';
import { createWorkshop, expectCleanCode } from './workshop.ts';

const KERNEL = dedent(`
  import { type Bundle, Kernel } from 'partita';
  import { FrameworkBundle } from 'partita/framework-bundle';
  import { MakerBundle } from 'partita/maker-bundle';
  import { TwigBundle } from 'partita/twig-bundle';

  export class AppKernel extends Kernel {
    registerBundles(): Bundle[] {
      return [new FrameworkBundle(), new TwigBundle(), new MakerBundle()];
    }
  }
`);

async function kernelOf(project) {
  const { AppKernel } = await project.import('app/AppKernel.ts');
  return new AppKernel({ projectDir: project.dir, environment: 'test' });
}

let workshop;

beforeAll(async () => {
  workshop = await createWorkshop({ 'app/AppKernel.ts': KERNEL }, { keep: true, kernelOf });
});

afterAll(async () => {
  await workshop.kernel.shutdown();
  await workshop.remove();
});

test('a bundle, controllers and commands pass the checks, and run', async () => {
  const site = await createWorkshop({ 'app/AppKernel.ts': KERNEL }, { kernelOf });
  await site.generate('generate:bundle', ['gift-shop', 'no']);
  await site.generate('generate:controller Admin/SalesReport index delete show:/reports/{year}/{month}');
  await site.generate('generate:controller Ping --json');
  await site.generate(['generate:command', 'app:send-mail', '-d', "It's `${x}` \\"]);
  expect(site.read('app/AppKernel.ts')).toContain('new MakerBundle(), new GiftShopBundle()];');
  const { GiftShopBundle } = await site.import('bundles/GiftShopBundle/GiftShopBundle.ts');
  await site.restart([new GiftShopBundle()]);
  await site.generate('generate:controller', ['GiftShopBundle:Cart', '']);
  await site.generate('generate:command', ['gift-shop:restock', '']);

  const client = new Client(await site.restart([new GiftShopBundle()]));

  expect(await client.get('/gift-shop')).toHaveText('h1', 'Home');
  expect(await client.get('/gift-shop/cart')).toHaveText('h1', 'Cart');
  expect(await client.get('/admin/sales-report/delete')).toHaveRoute('admin_sales_report_delete');
  expect(await client.get('/reports/2030/<b>')).toHaveText('Month: <b>');
  expect((await client.get('/ping')).json()).toEqual({ message: 'Ping' });
  expect((await site.generate('gift-shop:restock Ann --loud')).stdout).toContain('HELLO ANN');
  expect(site.has('bundles/GiftShopBundle/Command/RestockCommand.ts')).toBe(true);
  expect((await site.generate('list')).stdout).toContain("It's `${x}` \\");
  expect(await site.refusal('generate:controller AdminSalesReport')).toContain('"admin_sales_report_index" exists');
  await site.generate('generate:command app:send-mail --force');
  await expectCleanCode(site);
});

test.each([
  ['return [];', 'return [new AcmeBundle()];'],
  [
    'return [\n      a, // first\n      b // last\n    ];',
    'return [\n      a, // first\n      b, // last\n      new AcmeBundle()\n    ];',
  ],
  [
    'const all = [\n      a,\n    ] as Bundle[];\n    if (x) all.push([b]);\n    return all;',
    'const all = [\n      a,\n      new AcmeBundle(),\n    ] as Bundle[];\n    if (x) all.push([b]);\n    return all;',
  ],
  [`return [${'a'.repeat(100)}];`, `return [\n      ${'a'.repeat(100)},\n      new AcmeBundle(),\n    ];`],
])('the bundle joins the list of %j, in a file that keeps its line ends', async (before, after) => {
  await workshop.kernel.boot();
  const windows = (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`;
  const routes = '# Mine\nacme:\n  path: /a';
  workshop.write({
    'app/AppKernel.ts': windows(KERNEL.replace(/return .*/, before)),
    'config/routing.yml': windows(routes),
  });

  await workshop.generate('generate:bundle Acme --force');

  const line = "import { AcmeBundle } from '../bundles/AcmeBundle/AcmeBundle.ts';\n";
  expect(workshop.read('app/AppKernel.ts')).toBe(
    windows(KERNEL.replace(/return .*/, after).replace('\n\n', `\n${line}\n`)),
  );
  expect(workshop.read('config/routing.yml')).toContain(windows(`${routes}\n\nacme2:\n  resource: '@AcmeBundle/`));
});

test('where it cannot be registered, nothing is written, and --no-register goes on', async () => {
  workshop.write({ 'app/AppKernel.ts': KERNEL.replace(/return .*/, 'return load();') });
  expect(await workshop.refusal('generate:bundle Other')).toContain('--no-register');
  workshop.write({ 'app/AppKernel.ts': KERNEL, 'config/routing.yml': '{ a: { path: /a } }' });
  expect(await workshop.refusal('generate:bundle Other')).toContain('routing.yml: An entry cannot be added');

  await workshop.generate('generate:bundle Other --no-register --package-name @acme/other');

  expect(workshop.read('app/AppKernel.ts')).toBe(KERNEL);
  expect(JSON.parse(workshop.read('packages/other/package.json')).name).toBe('@acme/other');
  expect(await workshop.refusal('generate:bundle Other --dir packages/other')).toContain('is not empty');
});

test('when one file cannot be written, the others are removed again', async () => {
  workshop.write({ 'app/Resources/views/base.html.twig': '', 'app/Resources/views/blocked': 'a file' });

  expect(await workshop.refusal('generate:controller Blocked')).toContain('Nothing was written');
});

test.each([
  ['generate:bundle Twig', 'is taken'],
  ['generate:bundle 1st', 'cannot name a bundle'],
  ['generate:bundle Shop --package-name Shop', 'cannot name a package'],
  ['generate:bundle -n', 'Name of the bundle?'],
  ['generate:controller Page render', 'Controller has a member of that name'],
  ['generate:controller Page show:/{class}', 'the word is reserved'],
  ['generate:controller Page "show:/it\'s"', 'cannot be a generated path'],
  ['generate:command cache:clear', 'exists already'],
  ['generate:form Page --class Nothing', 'Cannot find App\\Entity\\Nothing'],
])('"%s" is refused', async (line, message) => {
  expect(await workshop.refusal(line)).toContain(message);
});
