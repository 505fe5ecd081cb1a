import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { Connection } from 'partita/orm';
import { expect, it, onTestFinished } from 'vitest';
import { createDatabase, PLATFORMS } from '../../support/databases.ts';
import { createProject } from '../../support/project.ts';

const SCRIPT = `
  import { setTimeout } from 'node:timers/promises';
  import { Connection, Migrator } from 'partita/orm';

  const connection = new Connection({ url: process.argv[2] });
  const migrationOf = (up) => ({ transactional: true, up });
  const migrator = new Migrator(connection, new Map([
    ['a', migrationOf((schema) => schema.createTable('runs', { columns: [{ name: 'step', type: 'string' }] }))],
    ['b', migrationOf((schema) => schema.addSql("INSERT INTO runs VALUES ('b')"))],
    ['c', migrationOf((schema) => schema.changeColumn('runs', { name: 'step', type: 'text' }))],
  ]));
  const steps = await migrator.plan();
  // Neither process starts before both have seen that all three are pending.
  await connection.executeStatement('INSERT INTO ready VALUES (1)');
  while ((await connection.fetchValue('SELECT COUNT(*) FROM ready')) < 2) {
    await setTimeout(10);
  }
  await migrator.losses(steps);
  process.stdout.write((await migrator.execute(steps)).map(({ version }) => version).join(''));
  await connection.close();
`;

it.each(PLATFORMS)(
  'two processes that migrate %s at once apply each migration once',
  { timeout: 60_000 },
  async (platform) => {
    const project = createProject({ 'migrate.js': SCRIPT });
    const database = await createDatabase(platform);
    onTestFinished(database.drop);
    await using connection = new Connection({ url: database.url });
    await connection.executeStatement('CREATE TABLE ready (id INT)');
    const start = () =>
      promisify(execFile)(process.execPath, ['--import', 'partita/register', 'migrate.js', database.url], {
        cwd: project.dir,
        timeout: 50_000,
      });
    const outputs = await Promise.all([start(), start()]);
    expect(outputs.map(({ stdout }) => stdout).sort()).toEqual(['', 'abc']);
    expect(await connection.fetchColumn('SELECT step FROM runs')).toEqual(['b']);
  },
);
