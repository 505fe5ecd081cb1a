import { DoctrineBundle } from 'partita/doctrine-bundle';
import { runCommand, runConsole } from 'partita/framework-bundle';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { createDatabase, PLATFORMS } from '../../support/databases.ts';
import { createProject } from '../../support/project.ts';
import { ID, model } from './support.ts';

const fixture = (source) =>
  `import { Fixture } from 'partita/doctrine-bundle'; import { User } from '../Entity/User.ts'; ${source}`;
const project = createProject(
  {
    'config/config.yml': `
      services:
        App\\: { resource: '../app/{DataFixtures,Service}' }
      doctrine:
        dbal:
          connections:
            default: { url: '%env(MAIN_URL)%', schema_filter: '~^(?!legacy_)~' }
            faulty: { url: 'sqlite:///:memory:' }
        orm:
          entity_managers:
            default: { mappings: { App: ~ } }
            log: { mappings: { Log: { dir: app/Log, is_bundle: false, prefix: App\\Log } } }
            faulty: { connection: faulty, mappings: { Faulty: { dir: app/Faulty, is_bundle: false, prefix: App\\Faulty } } }
    `,
    'app/Entity/User.ts': model(
      `@Entity() export class User { ${ID} @Column() name!: string; @ManyToOne() boss!: Ref<User> | null; }`,
    ),
    'app/Log/Line.ts': model(`@Entity() export class Line { ${ID} }`),
    'app/Faulty/Meter.ts': model(
      `@Entity() export class Meter { ${ID} @Column({ type: 'string', length: 2, options: { default: 'many' } }) unit!: string; }`,
    ),
    'app/Service/Names.ts': `export class Names { boss = 'Boss'; }`,
    'app/DataFixtures/AssistantFixtures.ts': fixture(`
      import { BossFixtures } from './BossFixtures.ts';
      export class AssistantFixtures extends Fixture {
        groups = ['staff'];
        getDependencies() { return [BossFixtures]; }
        load(manager) {
          manager.clear();
          manager.persist(Object.assign(new User(), { name: 'Assistant', boss: this.getReference('boss', User) }));
        }
      }`),
    'app/DataFixtures/BossFixtures.ts': fixture(`
      import type { Names } from '../Service/Names.ts';
      export class BossFixtures extends Fixture {
        constructor(private readonly names: Names) { super(); }
        load(manager) {
          const boss = Object.assign(new User(), { name: this.names.boss });
          manager.persist(boss);
          this.addReference('boss', boss);
        }
      }`),
    'app/DataFixtures/CarelessFixtures.ts': fixture(
      `export class CarelessFixtures extends Fixture { load() { this.getReference('bos'); } }`,
    ),
    'app/DataFixtures/LogFixtures.ts': fixture(`
      export class LogFixtures extends Fixture { entityManager = 'log'; getDependencies() { return [LogFixtures]; } load() {} }`),
  },
  { keep: true },
);
afterAll(project.remove);

describe.each(PLATFORMS)('the schema commands, on %s', { timeout: 60_000 }, (platform) => {
  let database, kernel, connection;
  const run = (line, ...answers) => runCommand(kernel, `doctrine:${line}`, { answers });
  const codeOf = async (line, ...answers) => (await run(line, ...answers)).exitCode;
  const users = async () =>
    (
      await connection.execute(
        `SELECT id, name, boss_id FROM ${connection.platform.quoteIdentifier('user')} ORDER BY id`,
      )
    ).rows;
  beforeAll(async () => {
    database = await createDatabase(platform);
    kernel = await project.boot({ bundles: [new DoctrineBundle()], env: { MAIN_URL: database.url } });
    connection = await kernel.container.get('database_connection');
  }, 60_000);
  afterAll(() => kernel.shutdown().then(database.drop), 60_000);

  it('drop and create the database, and ask first', async () => {
    expect(await codeOf('database:create --if-not-exists')).toBe(0);
    expect(await run('database:create')).toMatchObject({
      exitCode: 1,
      stderr: expect.stringContaining('exists already'),
    });
    expect(await run('database:drop -n')).toMatchObject({
      exitCode: 1,
      stderr: expect.stringContaining('all its data'),
    });
    expect([
      await codeOf('database:drop', 'yes'),
      await codeOf('database:drop --force'),
      await codeOf('database:drop --if-exists'),
    ]).toEqual([0, 1, 0]);
    expect(await codeOf('database:create')).toBe(0);
  });

  it('print the schema without creating it, and then create it', async () => {
    expect((await run('schema:create --dump-sql')).stdout).toMatch(/^create table .user.*;\n$/s);
    expect([await codeOf('schema:validate'), await codeOf('schema:validate --skip-sync')]).toEqual([2, 0]);
    expect([await codeOf('schema:create'), await codeOf('schema:create'), await codeOf('schema:validate')]).toEqual([
      0, 1, 0,
    ]);
  });

  it('load fixtures after their dependencies, into emptied tables or beside the rows', async () => {
    expect(await run('fixtures:load --group=staff')).toMatchObject({
      exitCode: 1,
      stderr: expect.stringContaining('deletes every row'),
    });
    expect((await run('fixtures:load --group=staff', 'yes')).stdout).toMatch(/BossFixtures.*AssistantFixtures/s);
    await run('fixtures:load --group=BossFixtures --append');
    expect(await users()).toEqual([
      [1, 'Boss', null],
      [2, 'Assistant', 1],
      [3, 'Boss', null],
    ]);
    await run('fixtures:load --group=BossFixtures -n');
    expect(await users()).toEqual([[4, 'Boss', null]]);
    await run('fixtures:load --group=BossFixtures --force --purge-with-truncate');
    expect(await users()).toEqual([[1, 'Boss', null]]);
  });

  it('keep the rows when a fixture fails, and name what is wrong', async () => {
    expect((await run('fixtures:load -n')).stderr).toContain('no reference "bos". Did you mean "boss"');
    expect((await run('fixtures:load -n --group=staf')).stderr).toContain('Did you mean "staff"');
    expect((await run('fixtures:load -n --em=log')).stderr).toContain('LogFixtures -> LogFixtures');
    expect(await users()).toEqual([[1, 'Boss', null]]);
  });

  it('update with --force, but ask before data is destroyed', async () => {
    expect([await codeOf('schema:update --em=log'), await codeOf('schema:update --em=log --force')]).toEqual([1, 0]);
    await connection.executeStatement(
      `ALTER TABLE ${connection.platform.quoteIdentifier('user')} ADD age INT DEFAULT 7`,
    );
    expect(await run('schema:update --force')).toMatchObject({
      exitCode: 1,
      stderr: expect.stringContaining('"user.age" is dropped, with 1 value'),
    });
    expect([
      await codeOf('schema:validate'),
      await codeOf('schema:update --force', 'yes'),
      await codeOf('schema:validate'),
    ]).toEqual([2, 0, 0]);
  });

  it('drop with --complete only what is nobody else’s', async () => {
    await connection.executeStatement('CREATE TABLE legacy_notes (id INT)');
    await connection.executeStatement('CREATE TABLE leftover (id INT)');
    expect((await run('schema:update --dump-sql')).stdout).toBe('');
    expect((await run('schema:update --dump-sql --complete')).stdout.match(/drop table .*/g)).toEqual([
      expect.stringContaining('leftover'),
    ]);
  });

  it('drop the tables of one manager, or all', async () => {
    expect([
      await codeOf('schema:drop --dump-sql'),
      await codeOf('schema:drop -n'),
      await codeOf('schema:validate'),
    ]).toEqual([0, 1, 0]);
    expect([
      await codeOf('schema:drop --force'),
      await codeOf('schema:validate'),
      await codeOf('schema:validate --em=log'),
    ]).toEqual([0, 2, 0]);
    expect([await codeOf('schema:drop --force --full-database'), await codeOf('schema:validate --em=log')]).toEqual([
      0, 2,
    ]);
  });

  it('exit with 1 for a wrong mapping, 2 for a database out of sync and 3 for both', async () => {
    const codes = [];
    for (const flag of ['--skip-sync', '--skip-mapping', '']) {
      codes.push(await codeOf(`schema:validate --em=faulty ${flag}`));
    }
    expect(codes).toEqual([1, 2, 3]);
  });
});

it('validates a mapping that stops the boot, and compares the database where the fault allows that', async () => {
  const entities = (side, column = '') => ({
    'app/Entity/Model.ts': model(`
      @Entity() export class Team { ${ID} @OneToMany(${side}) players!: Collection<Player>; ${column} }
      @Entity() export class Player { ${ID} @ManyToOne() team!: Ref<Team>; }`),
  });
  const swallow = (_text, ...rest) => (rest.find((each) => typeof each === 'function')?.(), true);
  const output = vi.spyOn(process.stderr, 'write').mockImplementation(swallow);
  vi.spyOn(process.stdout, 'write').mockImplementation(swallow);
  onTestFinished(() => void (vi.restoreAllMocks(), (process.exitCode = undefined)));
  const sound = createProject(entities("{ mappedBy: 'team' }"));
  const run = async (where, line) => {
    const options = { bundles: [new DoctrineBundle()], varDir: where.path('var') };
    where.write({ 'config/config.yml': `doctrine: { dbal: { url: 'sqlite:///${sound.path('data.db')}' } }` });
    await runConsole(() => where.kernel(options), `doctrine:schema:${line}`.split(' '));
    return process.exitCode;
  };
  const crossed = createProject(entities("{ mappedBy: 'teem' }"));
  expect([await run(crossed, 'validate'), await run(sound, 'create')]).toEqual([3, 0]);
  expect([await run(crossed, 'validate'), await run(crossed, 'validate --skip-mapping')]).toEqual([1, 0]);
  expect(
    await run(createProject(entities("{ mappedBy: 'team' }", "@Column({ type: 'tex' }) a!: string;")), 'validate'),
  ).toBe(1);
  expect(output.mock.calls.join()).toMatch(/Model\.ts:1: .*teem.*cannot be compared/s);
});
