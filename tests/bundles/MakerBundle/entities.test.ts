import { cpSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { DoctrineBundle } from 'partita/doctrine-bundle';
import { runConsole } from 'partita/framework-bundle';
import { MakerBundle } from 'partita/maker-bundle';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openShopFile } from '../../support/databases.ts';
import { errorOf } from '../../support/project.ts';
import { SHOP_CASES } from '../../support/shop/index.ts';
import { createWorkshop, expectCleanCode } from './workshop.ts';

const PARENTS = ['Product=OwnedEntity', 'Content=OwnedEntity', 'Review=Article'].flatMap((pair) => ['--extends', pair]);

/** A workshop whose command line goes through `runConsole`, as its kernel cannot boot. */
async function createStalled(files = {}) {
  const kernelOf = (project) =>
    Object.assign(project.kernel({ bundles: [new DoctrineBundle(), new MakerBundle()] }), {
      classRoots: () => ({ App: project.path('app'), Shop: 'app/Shop' }),
    });
  const workshop = await createWorkshop(files, { kernelOf });
  onTestFinished(() => void (process.exitCode = undefined));
  const generate = async (...words) => {
    let output = '';
    const capture = (text, ...rest) => ((output += text), rest.find((one) => typeof one === 'function')?.(), true);
    const spies = [process.stdout, process.stderr].map((stream) =>
      vi.spyOn(stream, 'write').mockImplementation(capture),
    );
    await runConsole(
      () => kernelOf({ ...workshop, kernel: workshop.newKernel }),
      ['doctrine:generate:entities', '-n', ...words],
    );
    spies.forEach((spy) => spy.mockRestore());
    return { output, exitCode: process.exitCode };
  };
  return { workshop, generate };
}

async function createShop(format) {
  const stalled = await createStalled({ 'config/services.yml': '' });
  cpSync(join(SHOP_CASES, 'mapping', format), stalled.workshop.path('app/Resources/config/doctrine'), {
    recursive: true,
  });
  return stalled;
}

test("the conformance model gets classes that fit Doctrine's database, the same from YAML and from XML", async () => {
  const [yml, xml] = [await createShop('yml'), await createShop('xml')];
  const { workshop } = yml;
  const classesOf = (one) => one.workshop.snapshot().filter(([path]) => path.endsWith('.ts'));
  expect((await errorOf(workshop.kernel.boot())).message).toContain('Cannot find Shop\\Entity\\AbstractEntity');

  expect(await yml.generate(...PARENTS)).toMatchObject({ exitCode: 0 });
  expect((await xml.generate()).output).toContain('No class extends Shop\\Entity\\OwnedEntity');
  await xml.generate(...PARENTS);

  expect(classesOf(xml)).toEqual(classesOf(yml));
  expect(workshop.read('app/Shop/Entity/Payment.ts')).toContain('export abstract class Payment extends AbstractEntity');
  expect(workshop.read('app/Shop/Entity/User.ts')).toContain('extends AbstractEntity implements UserInterface');
  await expectCleanCode(workshop);
  mkdirSync(workshop.path('var'), { recursive: true });
  openShopFile(workshop.path('var/test.sqlite')).close();
  await workshop.generate('doctrine:schema:validate');
  const { stdout } = await workshop.generate(['doctrine:query:dql', 'SELECT r FROM Review r']);
  expect(stdout).toContain('wordCount');
  expect((await workshop.generate(['doctrine:generate:entities', ...PARENTS])).stdout).toContain('nothing to change');
});

test('missing members, callbacks, a repository and a listener are added, and what exists stays', async () => {
  const { workshop, generate } = await createStalled({
    'app/Resources/config/doctrine/Note.orm.yml': `
      App\\Entity\\Note:
        repositoryClass: App\\Repository\\NoteRepository
        id: { id: { generator: { strategy: AUTO } } }
        fields:
          text: { type: text }
          title: ~
          class: { options: { default: "it's \\"a\\"\\n" } }
        manyToOne: { parent: { targetEntity: Note } }
        lifecycleCallbacks: { prePersist: [stamp] }
        entityListeners: { App\\Listener\\NoteListener: { postPersist: [index] } }
    `,
    'app/Entity/Note.ts': `
      /** Mine. */
      export class Note {
        constructor(public text = '') {}

        get title(): string { return 'x'; }
        set title(_value: string) {}
      }
    `,
  });

  expect((await generate('App:Note')).output).toContain('Note.stamp() is empty');
  expect(workshop.read('app/Entity/Note.ts')).toMatchInlineSnapshot(`
    "import type { Ref } from 'partita/orm';

    /** Mine. */
    export class Note {
      id!: number;
      class = 'it\\'s "a"\\n';
      parent: Ref<Note> | null = null;

      constructor(public text = '') {}

      get title(): string { return 'x'; }
      set title(_value: string) {}

      stamp(): void {}
    }
    "
  `);
  expect(workshop.read('app/Repository/NoteRepository.ts')).toContain(
    'class NoteRepository extends Repository<Note> {}',
  );
  expect(workshop.read('app/Listener/NoteListener.ts')).toContain('index(_entity: Note): void {}');
});

test('a mapping that cannot become code is refused with its place, and nothing is written', async () => {
  const { workshop, generate } = await createStalled();
  for (const [mapping, message] of [
    ['App\\Entity\\A: { id: { id: ~ }, fields: { "a b": ~ } }', "A.orm.yml:1: App\\Entity\\A: 'a b' cannot be"],
    ['App\\Entity\\A: { id: { id: ~ }, manyToOne: { b: { targetEntity: B } } }', 'neither mapped nor a class'],
    ['App\\Entity\\A: { fields: { a: ~ } }', 'it has no id'],
    ['Acme\\Entity\\A: { id: { id: ~ } }', 'classRoots()'],
  ]) {
    workshop.write({ 'app/Resources/config/doctrine/A.orm.yml': mapping });
    expect(await generate()).toEqual({ exitCode: 1, output: expect.stringContaining(message) });
    expect(workshop.has('app/Entity')).toBe(false);
  }
});
