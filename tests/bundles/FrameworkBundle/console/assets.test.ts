import { existsSync, lstatSync, readdirSync, readFileSync, readlinkSync, rmSync } from 'node:fs';
import { runCommand } from 'partita/framework-bundle';
import { expect, test } from 'vitest';
import { createProject } from '../../../support/project.ts';

test('assets:install copies or links, applies overrides, and removes only what it installed', async () => {
  const project = createProject({
    'shop/ShopFrontBundle.ts': `
      import { Bundle } from 'partita/http-kernel';
      export class ShopFrontBundle extends Bundle {}
    `,
    'shop/Resources/public/css/shop.css': 'original',
    'shop/Resources/public/logo.svg': 'logo',
    'web/public/bundles/mine/keep.txt': 'mine',
  });
  const { ShopFrontBundle } = await project.import('shop/ShopFrontBundle.ts');
  const kernel = await project.boot({ bundles: [new ShopFrontBundle()] });
  const installed = project.path('web/public/bundles/shopfront');
  const contents = () => ['css/shop.css', 'logo.svg'].map((file) => readFileSync(`${installed}/${file}`, 'utf8'));
  const install = async (flags = '') => expect((await runCommand(kernel, `assets:install ${flags}`)).stderr).toBe('');

  await install('--symlink');
  expect(readlinkSync(installed)).toBe('../../../shop/Resources/public');
  const { url } = await kernel.listen({ host: '127.0.0.1', port: 0 });
  expect(await (await fetch(new URL('/bundles/shopfront/css/shop.css', url))).text()).toBe('original');

  await install();
  expect([lstatSync(installed).isSymbolicLink(), ...contents()]).toEqual([false, 'original', 'logo']);

  project.write({ 'app/Resources/ShopFrontBundle/public/css/shop.css': 'override' });
  for (const flags of ['--symlink', '']) {
    await install(flags);
    expect(contents()).toEqual(['override', 'logo']);
    expect(lstatSync(`${installed}/logo.svg`).isSymbolicLink()).toBe(flags !== '');
  }
  expect(readFileSync(project.path('shop/Resources/public/css/shop.css'), 'utf8')).toBe('original');

  ['shop/Resources', 'app/Resources'].forEach((folder) => rmSync(project.path(folder), { recursive: true }));
  await install();
  expect([existsSync(installed), readdirSync(project.path('web/public/bundles/mine'))]).toEqual([false, ['keep.txt']]);
  expect(await runCommand(kernel, 'assets:install wbe')).toMatchObject({ exitCode: 2 });
});
