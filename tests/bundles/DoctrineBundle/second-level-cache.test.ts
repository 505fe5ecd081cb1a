import { runCommand } from 'partita/framework-bundle';
import { runInScope } from 'partita/scope';
import { beforeAll, describe, expect, it } from 'vitest';
import { bootFault, ID, model, sharedApplication } from './support.ts';

const application = sharedApplication({
  'config/config.yml': `
    framework:
      cache: { pools: { near: 'memory://' } }
    doctrine:
      dbal: { url: '%env(DATABASE_URL)%' }
      orm:
        second_level_cache:
          region_lifetime: 600
          region_lock_lifetime: 20
          require_lock: true
          log_enabled: true
          regions:
            towns: { lifetime: 0, lock_lifetime: 5, cache_driver: { type: pool, pool: near } }
  `,
  'app/Entity/Land.ts': model(`
    @Entity() @Cache({ usage: 'READ_WRITE' })
    export class Land { ${ID} @OneToMany({ targetEntity: 'Town', mappedBy: 'land' }) @Cache() towns!: Collection<object>; }
  `),
  'app/Entity/Note.ts': model(`@Entity() export class Note { ${ID} }`),
  'app/Entity/Town.ts': 'export class Town { id!: number; land!: object; }',
  'app/Entity/Seat.ts': 'export class Seat { line!: number; place!: number; }',
  'app/Resources/config/doctrine/Town.orm.yml': `
    App\\Entity\\Town:
      type: entity
      cache: { usage: NONSTRICT_READ_WRITE, region: towns }
      id: { id: { type: integer } }
      manyToOne: { land: { targetEntity: Land, inversedBy: towns } }
  `,
  'app/Resources/config/doctrine/Seat.orm.xml': `
    <doctrine-mapping>
      <entity name="App\\Entity\\Seat">
        <cache usage="READ_ONLY"/>
        <id name="line" type="integer"/>
        <id name="place" type="integer"/>
      </entity>
    </doctrine-mapping>
  `,
});

let kernel, em;
beforeAll(async () => {
  ({ kernel, em } = await application.on('sqlite'));
  for (const rows of ['land VALUES (1)', 'town VALUES (1, 1)', 'seat VALUES (1, 2)']) {
    await em.connection.executeStatement(`INSERT INTO ${rows}`);
  }
});

const run = (kind, ...input) => runCommand(kernel, [`doctrine:cache:clear-${kind}-region`, ...input]);

/** Reads everything, and tells which regions missed. */
async function missedRegions() {
  const missed = new Set();
  const stop = em.cache.addListener(({ region, outcome }) => outcome === 'miss' && missed.add(region));
  await runInScope(async () => {
    await em.find('Land', 1, { load: ['towns'] });
    await em.find('Seat', { line: 1, place: 2 });
    await em.createQuery('SELECT s FROM Seat s').setCacheable().setCacheRegion('seats').getResult();
  }).finally(stop);
  return [...missed];
}

describe('the second-level cache of an application', () => {
  it('caches what decorators, YAML and XML map, with the configured pools and lifetimes', async () => {
    expect(await missedRegions()).toEqual(['app_entity_land', 'app_entity_land__towns', 'app_entity_seat', 'seats']);
    expect(await missedRegions()).toEqual([]);
    expect(await (await kernel.container.get('near')).count()).toBe(1);
    const { regions } = em.cache.layer;
    expect(regions.get('towns').settings).toMatchObject({ lifetime: Infinity, lockLifetime: 5 });
    expect(regions.get('seats').settings).toMatchObject({ lifetime: 600, lockLifetime: 20 });
    expect(em.context.options.secondLevelCache).toMatchObject({
      requireLock: true,
      outageFile: application.project.path('var/second-level-cache.outages'),
      logger: expect.any(Object),
    });
  });

  it.each([
    [['entity', 'Town', '1'], ['towns']],
    [
      ['entity', 'Seat', '{"line":1,"place":2}'],
      ['app_entity_seat', 'seats'],
    ],
    [['entity', 'Land'], ['app_entity_land']],
    [
      ['entity', '--all'],
      ['app_entity_land', 'app_entity_land__towns', 'app_entity_seat', 'seats'],
    ],
    [['collection', 'Land', 'towns', '1'], ['app_entity_land__towns']],
    [['collection', 'Land', 'towns', '2'], []],
    [['collection', 'Land', 'towns'], ['app_entity_land__towns']],
    [['collection', '--all'], ['app_entity_land__towns']],
    [['query'], []],
    [['query', 'seats'], ['seats']],
    [['query', '--all', '--em', 'default'], ['seats']],
  ])('evicts by the command %j', async (input, expected) => {
    await missedRegions();
    expect(await run(...input)).toMatchObject({ exitCode: 0, stdout: expect.stringContaining('evicted') });
    expect(await missedRegions()).toEqual(expected);
  });

  it.each([
    [['entity'], 'Either name an entity, or pass --all'],
    [['entity', 'Note'], 'Note is not cached'],
    [['entity', 'Land', 'x'], 'No Land can have this id'],
    [['entity', 'Seat', '1'], '{"line":1,"place":1}'],
    [['collection', 'Land'], 'Either name an entity and its collection'],
    [['collection', 'Land', 'town'], 'Did you mean "towns"'],
    [['query', 'seats', '--all'], 'Either name a region'],
  ])('refuses the command %j', async (input, message) => {
    const { exitCode, stderr } = await run(...input);
    expect(exitCode).not.toBe(0);
    expect(stderr).toContain(message);
  });

  it.each([
    [
      '{ regions: { a: { cache_driver: gone } } }',
      /config\.yml:1.*regions\.a\.cache_driver: There is no cache pool "gone"/s,
    ],
    ['{ region_lifetim: 5 }', /region_lifetim.*Did you mean "region_lifetime"/s],
  ])('refuses the config %s', async (settings, message) => {
    expect(await bootFault({ 'config/config.yml': `doctrine: { orm: { second_level_cache: ${settings} } }` })).toMatch(
      message,
    );
  });
});
