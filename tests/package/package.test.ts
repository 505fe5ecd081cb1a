import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, cpSync, existsSync, globSync, mkdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import {
  createNewProject,
  createOutsideFolder,
  packedTarball,
  readJson,
  run,
  succeed,
  userEnvironment,
} from '../support/package.ts';
import { REPOSITORY, writeFiles } from '../support/project.ts';

const LIBRARIES = /@mikro-orm|sqlite3|kysely/;
const RECORD_MODULES = `
  import { appendFileSync } from 'node:fs';
  import { registerHooks } from 'node:module';
  registerHooks({ load: (url, context, next) => (appendFileSync('modules.log', url + '\\n'), next(url, context)) });
`;

const NOTES = {
  'app/Entity/Note.ts': `
    import { Column, Entity, GeneratedValue, Id } from 'partita/mapping';

    @Entity()
    export class Note {
      @Id() @GeneratedValue() id!: number;
      @Column() text!: string;
    }
  `,
  'app/Controller/NoteController.ts': `
    import { Controller, type Request, type Response, Route } from 'partita';
    import { SubmitType } from 'partita/form';
    import type { EntityManager } from 'partita/orm';
    import { Note } from '../Entity/Note.ts';

    export class NoteController extends Controller {
      @Route('/note')
      async add(request: Request, entityManager: EntityManager): Promise<Response> {
        const note = new Note();
        const form = await this.createFormBuilder(note).add('text').add('save', SubmitType).getForm();
        await form.handleRequest(request);
        if (!form.isValid) {
          return this.render('note.html.twig', { form });
        }
        entityManager.persist(note);
        await entityManager.flush();
        return this.redirectToRoute('home');
      }
    }
  `,
  'app/Resources/views/note.html.twig': '{{ form(form) }}',
  'tests/home.test.ts': (text) => `${text}
    import { EntityManager } from 'partita/orm';
    import { HomeController } from '../app/Controller/HomeController.ts';
    import { Note } from '../app/Entity/Note.ts';

    const notes = useApplication(AppKernel, { prepare: (own) => own.runCommand('doctrine:schema:create') });

    test.each(['one', 'two'])('the kernel and the test share their classes: %s', async (text) => {
      const client = notes.client();
      await client.get('/note');
      expect(await client.submitForm('Save', { Text: text })).toRedirectTo('/');
      const { collectors } = await client.page.redirects[0].profile();
      expect(collectors.queries?.statements.map(({ sql }) => sql).join()).toMatch(/insert into/i);
      const found = await (await notes.get(EntityManager)).getRepository(Note).findAll();
      expect(found.map((note) => [note instanceof Note, note.text])).toEqual([[true, text]]);
      expect(await notes.get('App\\\\Controller\\\\HomeController')).toBeInstanceOf(HomeController);
    });

    // @ts-expect-error The matchers have types.
    export const wrong = () => expect(null).toHaveStatus('200');
  `,
};

let project;
beforeAll(async () => void (project = await createNewProject()), 180_000);
afterAll(() => project?.remove());

describe('the package', () => {
  test('holds JavaScript, types, resources and docs only', () => {
    const files = globSync('**/{*,.*}', { cwd: project.path('node_modules/partita'), withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => join(entry.parentPath, entry.name).split('node_modules/partita/')[1]);
    const expected = [
      /^(package\.json|README\.md|LICENSE)$/,
      /^(bin|runtime)\/\w+\.js$/,
      /^bin\/skeleton\/.*\.tpl$/,
      /^dist\/(index|(src|bundles)\/.*)\.(js|d\.ts)$/,
      /^dist\/.*\/Resources\/.*(?<!\.ts)$/,
      /^bundles\/\w+\/README\.md$/,
      /^docs\/.*\.(md|png|svg|webp)$/,
    ];
    expect(files.filter((file) => !expected.some((pattern) => pattern.test(file)))).toEqual([]);
    expect(files).toContain('dist/bundles/TwigBundle/Resources/views/Form/form_div_layout.html.twig');
  });

  test('gives publint nothing to say', async () => {
    const tarball = new Uint8Array(readFileSync(await packedTarball())).buffer;
    const { messages, pkg } = await publint({ pack: { tarball }, strict: true });
    expect(messages.map((message) => formatMessage(message, pkg, { color: false }))).toEqual([]);
  });

  test('is not built when the checkout installs its own dependencies', async () => {
    const { dir, remove } = createOutsideFolder();
    onTestFinished(remove);
    const { prepare } = readJson(REPOSITORY, 'package.json').scripts;
    writeFiles(dir, {
      'package.json': JSON.stringify({ type: 'module', scripts: { prepare } }),
      'package-lock.json': JSON.stringify({ lockfileVersion: 3, packages: { '': {} } }),
      'dist/old.js': '',
    });
    cpSync(join(REPOSITORY, 'tools/build.js'), join(dir, 'tools/build.js'));
    expect((await succeed(dir, ['npm', 'ci', '--offline', '--no-audit'])).stdout).toContain(prepare);
    expect(existsSync(join(dir, 'dist/old.js'))).toBe(true);
  });

  test('is built by the Node that a fresh checkout has just installed', async () => {
    const { dir, remove } = createOutsideFolder();
    onTestFinished(remove);
    writeFiles(dir, {
      'package.json': JSON.stringify({ type: 'module' }),
      'tools/ensure-installed.js': "(await import('node:fs')).renameSync('fetched', 'node_modules');",
      'fetched/node/bin/node': '#!/bin/sh\necho "own Node runs $1"\n',
    });
    chmodSync(join(dir, 'fetched/node/bin/node'), 0o755);
    cpSync(join(REPOSITORY, 'tools/build.js'), join(dir, 'tools/build.js'));
    expect((await succeed(dir, ['node', 'tools/build.js'])).stderr).toBe('own Node runs tools/build.js\n');
  });

  test('gives a new project the tarball that it came from, or else packs itself', async () => {
    const { dir, remove } = createOutsideFolder();
    onTestFinished(remove);
    await succeed(dir, ['node', project.path('node_modules/partita/bin/partita.js'), 'new', 'same', '--no-install']);
    expect(readJson(dir, 'same/package.json').dependencies.partita).toBe(`file:${await packedTarball()}`);

    const copy = join(dir, 'global/partita');
    mkdirSync(copy, { recursive: true });
    ['bin', 'package.json'].forEach((name) => cpSync(join(REPOSITORY, name), join(copy, name), { recursive: true }));
    await succeed(dir, ['node', join(copy, 'bin/partita.js'), 'new', 'packed', '--no-install']);
    const spec = readJson(dir, 'packed/package.json').dependencies.partita;
    expect(statSync(join(dir, 'packed', spec.replace('file:', ''))).size).toBeGreaterThan(1000);
  });
});

describe('a new project', () => {
  test('serves its welcome page with npm start, and never loads the ORM', async () => {
    project.write({ 'record.js': RECORD_MODULES });
    const recording = { NODE_OPTIONS: '--import ./record.js' };
    const loaded = (pattern) =>
      readFileSync(project.path('modules.log'), 'utf8')
        .split('\n')
        .find((file) => pattern.test(file));
    await project.run(['node', 'app/console', 'cache:warmup'], recording);
    expect(loaded(LIBRARIES)).toBeUndefined();

    project.write({ 'modules.log': '' });
    const env = userEnvironment({ PORT: '0', ...recording });
    const server = spawn('npm', ['start'], { cwd: project.dir, env, detached: true });
    const closed = once(server, 'close');
    onTestFinished(async () => void (server.exitCode === null && process.kill(-server.pid) && (await closed)));
    let output = '';
    const url = await new Promise((resolve, reject) => {
      const read = (chunk) => (output += chunk).match(/http:\/\/127[\d.:]+/)?.forEach(resolve);
      [server.stdout, server.stderr].forEach((stream) => stream.on('data', read));
      closed.then(() => reject(new Error(output)));
    });

    expect(await (await fetch(url)).text()).toContain('Welcome to <em>Partita</em>');
    expect((await fetch(`${url}/app.css`)).status).toBe(200);
    expect(loaded(/\/DoctrineBundle\.js$/)).toBeDefined();
    expect(loaded(LIBRARIES) ?? loaded(/\/src\/(orm|dql)\//)).toBeUndefined();
    expect(globSync('var/*.sqlite', { cwd: project.dir })).toEqual([]);
    expect(readJson(project.dir, 'var/config.schema.json').properties).toHaveProperty('security');
  });

  test('passes npm test, also with an entity that the test imports', async () => {
    const shipped = readFileSync(project.path('tests/home.test.ts'), 'utf8');
    project.write({ ...NOTES, 'tests/home.test.ts': NOTES['tests/home.test.ts'](shipped) });
    expect((await project.run(['npm', 'test'])).stdout).toContain('3 passed');
  });

  test('type-checks, and so do the declarations of every entry point', async () => {
    const { exports } = readJson(project.dir, 'node_modules/partita/package.json');
    const entries = Object.keys(exports).filter((name) => exports[name].types);
    project.write({ 'tests/entries.ts': entries.map((name) => `import 'partita${name.slice(1)}';`).join('\n') });
    const { stdout, stderr } = await run(project.dir, [
      'npm',
      'run',
      '-s',
      'typecheck',
      '--',
      '--skipLibCheck',
      'false',
    ]);
    expect(stdout + stderr).toBe('');
  });
});
