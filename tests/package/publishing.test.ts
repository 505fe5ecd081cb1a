import { readFileSync } from 'node:fs';
import { publint } from 'publint';
import { expect, onTestFinished, test } from 'vitest';
import { createNewProject } from '../support/package.ts';
import { followPage, readPage } from './followPage.ts';

test(
  'a generated bundle is packed, installed, extended, migrated, served and tested',
  { timeout: 240_000 },
  async () => {
    const [author, user] = [await createNewProject(), await createNewProject()];
    onTestFinished(() => [author, user].forEach((project) => project.remove()));
    const [making, using] = readPage('publishing-a-bundle.md').split('## Using it');

    expect((await followPage(making, author.dir))['npm test']).toMatch(/Tests +1 passed/);

    const file = author.path('packages/market-bundle/acme-market-bundle-0.1.0.tgz');
    const { messages } = await publint({
      pack: { tarball: new Uint8Array(readFileSync(file)).buffer },
      level: 'warning',
    });
    expect(messages).toEqual([]);
    const { stdout: contents } = await author.run(['tar', '-tzf', file]);
    expect(contents).toContain('dist/Resources/views/home/index.html.twig');
    expect(contents).not.toMatch(/tests\/|(?<!\.d)\.ts$/m);

    const printed = await followPage(using, user.dir, {
      instead: { 'npm install ./acme-market-bundle-0.1.0.tgz': () => user.install(file, '@acme/market-bundle') },
      visit: async (origin) => expect(await (await fetch(`${origin}/market`)).text()).toContain('<h1>Offers</h1>'),
    });

    expect(readFileSync(user.path('app/Entity/Offer.ts'), 'utf8')).toContain(
      "import { Offer as BaseOffer } from '@acme/market-bundle';",
    );
    expect(printed['app/console market:greet']).toContain('Hello world');
    expect(printed['npm start']).toBe('visited');
    expect(printed['npm test']).toMatch(/Tests +2 passed/);
  },
);
