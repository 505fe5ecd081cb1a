import { readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { DoctrineMigrationsBundle } from 'partita/doctrine-migrations-bundle';
import { runCommand } from 'partita/framework-bundle';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { createDatabase, PLATFORMS } from '../../support/databases.ts';
import { createProject } from '../../support/project.ts';
import { ID, model } from '../DoctrineBundle/support.ts';

const project = createProject(
  {
    'config/config.yml': `
      doctrine:
        dbal:
          connections:
            default: { url: '%env(MAIN_URL)%' }
            archive: { url: '%env(ARCHIVE_URL)%' }
        orm:
          entity_managers:
            default: { mappings: { App: ~, TagBundle: ~ } }
            archive: { connection: archive, mappings: { Old: { dir: app/Archive, is_bundle: false, prefix: App\\Archive } } }
      doctrine_migrations:
        table_name: history
        migrations_paths: { Extra: db/extra }
    `,
    'app/Entity/Post.ts': model(`
      import type { Tag } from '../../bundles/TagBundle/Entity/Tag.ts';
      @Entity() export class Post { ${ID} @Column({ options: { default: "it's" } }) title!: string; @ManyToMany() tags!: Collection<Tag>; }
    `),
    'app/Archive/Record.ts': model(`@Entity() export class Record { ${ID} }`),
    'bundles/TagBundle/TagBundle.ts': `import { Bundle } from 'partita/http-kernel'; export class TagBundle extends Bundle {}`,
    'bundles/TagBundle/Entity/Tag.ts': model(
      `@Entity() export class Tag { ${ID} @Column({ unique: true }) name!: string; }`,
    ),
  },
  { keep: true },
);
const databases = [];
afterAll(async () => {
  await project.remove();
  await Promise.all(databases.map((database) => database.drop()));
}, 60_000);

async function start(platform) {
  const [main, archive] = [await createDatabase(platform), await createDatabase(platform)];
  databases.push(main, archive);
  const { TagBundle } = await project.import('bundles/TagBundle/TagBundle.ts');
  const env = { MAIN_URL: main.url, ARCHIVE_URL: archive.url };
  const kernel = await project.boot({ bundles: [new DoctrineMigrationsBundle(), new TagBundle()], env });
  const run = (line, options?) => runCommand(kernel, `doctrine:${line}`, options);
  return {
    run,
    kernel,
    connection: await kernel.container.get('database_connection'),
    async ok(line, options?) {
      const result = await run(line, options);
      expect(result.exitCode, result.stderr).toBe(0);
      return result;
    },
    states: async () => JSON.parse((await run('migrations:status --format=json')).stdout).map(({ status }) => status),
  };
}

const filesIn = (folder) => readdirSync(project.path(folder)).sort();

beforeAll(async () => {
  const { ok, run } = await start('sqlite');
  await ok('migrations:diff --bundle=Tag');
  expect((await run('migrations:diff')).stderr).toMatch(/migrate first.*TagBundle:Version\d{14}/);
  await ok('migrations:migrate');
  await ok('migrations:diff -d Posts');
  await ok('migrations:diff --em=archive');
  // As a package ships it: JavaScript beside a declaration.
  const [file] = filesIn('bundles/TagBundle/Migrations');
  const path = `bundles/TagBundle/Migrations/${file.slice(0, -3)}`;
  const source = readFileSync(project.path(`${path}.ts`), 'utf8');
  renameSync(project.path(`${path}.ts`), project.path(`${path}.d.ts`));
  project.write({ [`${path}.js`]: source.replace(/, type Schema|override (readonly )?|: Schema|: void/g, '') });
}, 60_000);

describe.each(PLATFORMS)('migrations that were written on SQLite, on %s', { timeout: 60_000 }, (platform) => {
  let app;
  beforeAll(async () => void (app = await start(platform)), 60_000);

  it('print their SQL in a dry run, and change nothing', async () => {
    const { stdout } = await app.ok('migrations:migrate --dry-run');
    expect(stdout).toMatch(
      /^-- TagBundle:Version\d+, up\ncreate table .tag.*-- App:.*create table .post.*-- App:.*create table .record/s,
    );
    expect(await app.states()).toEqual(['pending', 'pending', 'pending']);
    expect((await app.run('migrations:status --check')).exitCode).toBe(1);
  });

  it('give each database the schema of its mapping', async () => {
    expect((await app.ok('migrations:migrate')).stdout).toMatch(/Migrated App:Version\d+ {2}Posts.*Ran 3 migrations/s);
    for (const manager of ['default', 'archive']) {
      await app.ok(`schema:validate --em=${manager}`);
      expect((await app.ok(`schema:update --complete --dump-sql --em=${manager}`)).stdout).toBe('');
      expect((await app.ok(`migrations:diff --complete --em=${manager}`)).stdout).toContain('No migration is needed');
    }
    expect((await app.ok('migrations:migrate')).stdout).toContain('nothing to migrate');
    await app.ok('migrations:status --check');
  });

  it('say what they would destroy, and ask first', async () => {
    await app.connection.executeStatement('INSERT INTO post (id) VALUES (1)');
    const refused = await app.run('migrations:migrate prev');
    expect(refused).toMatchObject({ exitCode: 1, stderr: expect.stringContaining('"post" is dropped, with 1 row') });
    expect(await app.connection.fetchColumn('SELECT title FROM post')).toEqual(["it's"]);
    await app.ok('migrations:migrate prev', { answers: ['yes'] });
    expect(await app.states()).toEqual(['executed', 'pending', 'executed']);
  });

  it('run one at a time, by any form of their names', async () => {
    const name = filesIn('app/Migrations')[0].slice(0, -3);
    await app.ok(`migrations:execute App:${name} --up`);
    expect((await app.run(`migrations:execute ${name}`)).stderr).toContain('has run already');
    await app.ok(`migrations:execute ${name.slice('Version'.length)} --down`);
    await app.ok(`migrations:migrate ${name}`);
    expect(await app.states()).toEqual(['executed', 'executed', 'executed']);
  });

  it('are noted as run or as pending without running', async () => {
    const name = filesIn('app/Migrations')[0].slice(0, -3);
    await app.ok(`migrations:version ${name} --delete`);
    expect(await app.states()).toEqual(['executed', 'pending', 'executed']);
    await app.ok('migrations:version --add --all');
    await app.connection.executeStatement("INSERT INTO history VALUES ('App:Version1', '2020-01-01 00:00:00', 1)");
    expect((await app.ok('migrations:migrate')).stderr).toContain(
      'has run App:Version1, which the application does not have',
    );
    await app.ok('migrations:version App:Version1 --delete');
    expect(await app.states()).toEqual(['executed', 'executed', 'executed']);
  });
});

describe('a folder of migrations', () => {
  let app;
  beforeAll(async () => void (app = await start('sqlite')));
  const cleanUp = () => onTestFinished(() => rmSync(project.path('db'), { recursive: true }));

  it('gets an empty migration that comes last', async () => {
    cleanUp();
    await app.ok('migrations:generate --bundle=Extra');
    await (await app.kernel.container.get('doctrine.migrations')).migrate();
    const { stdout } = await app.ok('migrations:status --em=default');
    expect(stdout).toMatch(/TagBundle:.*App:.*Extra:Version\d{14}.*3 executed, 0 pending/s);
  });

  it.each([
    ['Version5.ts', 'export class Version6 {}', /must export a class Version5/],
    ['Version6.ts', Buffer.from('// café', 'latin1'), /UTF-8/],
    ['Version7.ts', 'throw new Error("Broken.")', /cannot be loaded: Broken/],
    [
      'AddUsers.ts',
      `import { Migration } from 'partita/orm'; export class AddUsers extends Migration { up() {} }`,
      /Name it like Version/,
    ],
  ])('refuses %s, and says why', async (name, source, message) => {
    cleanUp();
    project.write({ [`db/extra/${name}`]: source });
    const { stderr } = await app.run('migrations:migrate');
    expect([stderr, stderr]).toEqual([expect.stringMatching(message), expect.stringContaining(name)]);
  });

  it('names what it does not have', async () => {
    expect((await app.run('migrations:generate --bundle=TagBundel')).stderr).toContain('Did you mean "TagBundle"');
    expect((await app.run('migrations:migrate Version404')).stderr).toContain('There is no migration "Version404"');
  });
});
