import { DoctrineBundle } from 'partita/doctrine-bundle';
import { runCommand } from 'partita/framework-bundle';
import * as mapping from 'partita/mapping';
import { afterAll, expect } from 'vitest';
import { createDatabase } from '../../support/databases.ts';
import { createProject, dedent, errorOf } from '../../support/project.ts';

const IMPORTS = [
  `import { ${Object.keys(mapping).join(', ')}, type LoadClassMetadataListenerInterface } from 'partita/mapping';`,
  `import { Repository, SqlFilter, Type } from 'partita/orm';`,
  `import type { Collection, Connection, EntityManager, EntityRepository, OrmSubscriberInterface, Ref } from 'partita/orm';`,
  `import { AsDoctrineListener, Blameable, type BlameProviderInterface, MapEntity, Sluggable } from 'partita/doctrine-bundle';`,
  `import { SoftDeletable, Timestampable, Translatable, Translation } from 'partita/doctrine-bundle';`,
].join(' ');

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
  const databases = [];
  afterAll(async () => {
    await project.remove();
    await Promise.all(databases.map((database) => database.drop()));
  });

  async function on(platform) {
    databases.push(await createDatabase(platform));
    const env = { DATABASE_URL: databases.at(-1).url, APP_SECRET: 'test' };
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
