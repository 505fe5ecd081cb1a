import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Connection } from 'partita/orm';
import { runInScope } from 'partita/scope';
import { describe, expect, onTestFinished, test } from 'vitest';
import { createDatabase, PLATFORMS } from '../../support/databases.ts';
import { REPOSITORY } from '../../support/project.ts';
import { SHOP_CASES } from '../../support/shop/index.ts';
import { createWorkshop, expectCleanCode } from './workshop.ts';

/** A workshop on a database with these tables. Double quotes in the SQL stand for the platform's. */
async function createImporter(platform, sql, files = {}) {
  const database = await createDatabase(platform);
  onTestFinished(database.drop);
  const connection = new Connection({ url: database.url });
  for (const statement of sql.split(/;\s*\n/).filter((text) => text.trim())) {
    await connection.run(platform === 'mariadb' ? statement.replaceAll('"', '`') : statement);
  }
  await connection.close();
  const config = `framework: { secret: not-a-secret-for-tests-only }\ndoctrine: { dbal: { url: '${database.url}' } }`;
  return createWorkshop({ 'config/config.yml': config, ...files });
}

describe.each(PLATFORMS)('on %s', (platform) => {
  const shop =
    platform === 'sqlite'
      ? join(SHOP_CASES, 'schema.sqlite.sql')
      : `${REPOSITORY}/tests/schema/shop.doctrine.${platform}.sql`;

  test.each([
    ['shop', shop],
    ['depot', `${REPOSITORY}/tests/schema/depot/doctrine.${platform}.sql`],
  ])('the %s that Doctrine made imports with no schema change', async (name, file) => {
    const workshop = await createImporter(platform, readFileSync(file, 'utf8'));

    const { stdout, stderr } = await workshop.generate('doctrine:mapping:import');

    expect(stderr).toBe('');
    expect(stdout).toContain('The imported entities match the database.');
    await workshop.restart();
    expect((await workshop.generate('doctrine:schema:update --complete --dump-sql')).stdout).not.toMatch(
      /table|index/i,
    );
    expect((await workshop.generate('doctrine:mapping:import')).stdout).toContain('There is nothing to change.');
    if (name === 'shop') {
      expect(workshop.read('app/Entity/Product.ts')).toContain('@ManyToMany() tags!: Collection<Tag>;');
    }
    if (platform === PLATFORMS.at(-1)) {
      await expectCleanCode(workshop);
    }
  });

  test("a platform's own types keep their values, and a new row gets its id", async () => {
    const columns = {
      sqlite: 'id integer primary key, level tinyint default 3, ratio real, code nvarchar(5), anything',
      postgresql: 'id uuid primary key default gen_random_uuid(), level smallint default 3, ratio real, code inet',
      mariadb: "id int primary key auto_increment, level tinyint default 3, ratio float, code enum('::1', 'b')",
    };
    const workshop = await createImporter(platform, `CREATE TABLE things (${columns[platform]})`);

    expect((await workshop.generate('doctrine:mapping:import')).stdout).toContain('match the database');

    const manager = await (await workshop.restart()).container.get('doctrine.orm.entity_manager');
    await runInScope(async () => {
      manager.persist(Object.assign(manager.create('Thing'), { ratio: 0.5, code: '::1' }));
      await manager.flush();
      manager.clear();
      expect(await manager.getRepository('Thing').findAll()).toMatchObject([{ level: 3, ratio: 0.5, code: '::1' }]);
    });
  });

  test('odd names stay text, and what a mapping cannot say is named', async () => {
    const workshop = await createImporter(
      platform,
      `CREATE TABLE "it's */ 2" ("the id" INT NOT NULL PRIMARY KEY, "constructor" INT, "a-b" INT, "a_b" INT,
         "1st" VARCHAR(9) DEFAULT 'o''k', "größe" INT, "%" INT, code VARCHAR(5), UNIQUE (code));
       CREATE TABLE "date" (id INT NOT NULL PRIMARY KEY, "class" INT, code VARCHAR(5),
         twice INT GENERATED ALWAYS AS (id * 2) STORED,
         FOREIGN KEY ("class") REFERENCES "it's */ 2" ("the id") ON UPDATE CASCADE,
         FOREIGN KEY (code) REFERENCES "it's */ 2" (code));
       CREATE TABLE entities (id INT NOT NULL PRIMARY KEY);
       CREATE TABLE "entity" (id INT NOT NULL PRIMARY KEY);
       CREATE TABLE log (line TEXT);
       INSERT INTO "it's */ 2" ("the id", "a-b", "a_b") VALUES (7, 1, 2);
       INSERT INTO "date" (id, "class") VALUES (4, 7)`,
    );

    const { stderr } = await workshop.generate('doctrine:mapping:import');

    expect(stderr).toContain("The table 'log': it is left out, since an entity needs a primary key.");
    expect(stderr).toContain('the foreign key on (code) is no relation');
    expect(stderr).toContain('has ON UPDATE CASCADE');
    expect(stderr).toContain("'date': drop foreign key ['code']");
    expect(workshop.read('app/Entity/DateEntity.ts')).toContain("generated: 'ALWAYS'");
    expect(workshop.has('app/Entity/Entity2.ts')).toBe(true);
    const manager = await (await workshop.restart()).container.get('doctrine.orm.entity_manager');
    const rows = await runInScope(() =>
      manager.createQuery('SELECT d, c FROM DateEntity d JOIN d.class c').getArrayResult(),
    );
    expect(rows).toMatchObject([{ twice: 8, class: { theId: 7, aB: 1, aB2: 2, column1st: "o'k" } }]);
    if (platform === 'sqlite') {
      await expectCleanCode(workshop);
    }
  });
});

test('chosen tables are imported, and relate to the entities that exist', async () => {
  const workshop = await createImporter('sqlite', readFileSync(join(SHOP_CASES, 'schema.sqlite.sql'), 'utf8'));
  expect(await workshop.refusal('doctrine:mapping:import --table shop_usr')).toContain('Did you mean "shop_user"?');
  await workshop.generate('doctrine:mapping:import --table shop_*');
  await workshop.restart();

  await workshop.generate('doctrine:mapping:import --table profile');

  expect(workshop.has('app/Entity/Tag.ts')).toBe(false);
  expect(workshop.read('app/Entity/Profile.ts')).toMatchInlineSnapshot(`
    "import { Column, Entity, GeneratedValue, Id, JoinColumn, OneToOne } from 'partita/mapping';
    import type { Ref } from 'partita/orm';
    import type { ShopUser } from './ShopUser.ts';

    @Entity()
    export class Profile {
      @Id() @GeneratedValue() id!: number;
      @Column({ type: 'text' }) bio: string | null = null;
      @Column({ length: 60 }) city: string | null = null;
      @Column() addressLine1: string | null = null;
      @OneToOne() @JoinColumn({ onDelete: 'CASCADE' }) user!: Ref<ShopUser>;
    }
    "
  `);
});

test('when the imported classes would not be mapped, they are removed again', async () => {
  const workshop = await createImporter('sqlite', 'CREATE TABLE a (id INT PRIMARY KEY)');
  workshop.write({
    'config/config.yml': workshop
      .read('config/config.yml')
      .replace('{ dbal', '{ orm: { mappings: { App: { type: yml } } }, dbal'),
  });

  expect(await workshop.refusal('doctrine:mapping:import')).toContain('does not map the decorators of App');
});
