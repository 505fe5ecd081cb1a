import { randomBytes } from 'node:crypto';
import { DoctrineBundle } from 'partita/doctrine-bundle';
import { runCommand } from 'partita/framework-bundle';
import * as mapping from 'partita/mapping';
import { Connection } from 'partita/orm';
import { afterAll, expect } from 'vitest';
import { createProject, dedent, errorOf } from '../../support/project.ts';
import { serverUrl } from '../../support/servers.ts';

const SERVERS = { postgresql: await serverUrl('postgresql'), mariadb: await serverUrl('mariadb') };

const IMPORTS = [
  `import { ${Object.keys(mapping).join(', ')}, type LoadClassMetadataListener } from 'partita/mapping';`,
  `import { Repository, SqlFilter, Type } from 'partita/orm';`,
  `import type { Collection, Connection, EntityManager, EntityRepository, EventSubscriber, Ref } from 'partita/orm';`,
  `import { AsDoctrineListener, Blameable, type BlameProviderInterface, MapEntity, Sluggable } from 'partita/doctrine-bundle';`,
  `import { SoftDeletable, Timestampable, Translatable, Translation } from 'partita/doctrine-bundle';`,
].join(' ');

export const DATABASES = ['sqlite', ...Object.keys(SERVERS).filter((name) => SERVERS[name])];
export const ID = '@Id() @GeneratedValue() id!: number;';

/** A source file with the usual imports on its first line. */
export function model(source) {
  return `${IMPORTS} ${dedent(source)}`;
}

/** The message with which an application of these files fails to boot. */
export async function bootFault(files) {
  return (await errorOf(createProject(files).boot({ bundles: [new DoctrineBundle()] }))).message;
}

/** One application for a file of tests, compiled once. `on(platform)` boots it on a new database with its schema. */
export function sharedApplication(files, { bundles = [], ...options } = {}) {
  const project = createProject(files, { keep: true });
  const name = `partita_${randomBytes(6).toString('hex')}`;
  const servers = [];
  afterAll(async () => {
    await project.remove();
    for (const server of servers) {
      await server.executeStatement(`DROP DATABASE ${name}`);
      await server.close();
    }
  });

  async function createDatabase(platform) {
    if (platform === 'sqlite') {
      return `sqlite:///${project.path('data.sqlite')}`;
    }
    const server = new Connection({ url: SERVERS[platform] });
    await server.executeStatement(`CREATE DATABASE ${name}`);
    servers.push(server);
    return String(new URL(`/${name}`, SERVERS[platform]));
  }

  async function on(platform) {
    const env = { DATABASE_URL: await createDatabase(platform), APP_SECRET: 'test' };
    const kernel = await project.boot({
      bundles: [new DoctrineBundle(), ...bundles],
      varDir: project.path('var'),
      env,
      ...options,
    });
    expect(await runCommand(kernel, ['doctrine:schema:create'])).toMatchObject({ exitCode: 0, stderr: '' });
    return { kernel, em: await kernel.container.get('doctrine.orm.entity_manager') };
  }

  return { project, on };
}
