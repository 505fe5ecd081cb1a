import { Cache } from 'partita/cache';
import { describe, expect, it } from 'vitest';
import { PLATFORMS } from '../../support/databases.ts';
import { useOrm } from '../harness.ts';
import { cachedManager, emptyForum, filters, loadForum, Store } from './setup.ts';
import { simulate } from './simulate.ts';

const SEED = Number(process.env.TEST_SEED ?? 1);
const ROUNDS = Number(process.env.TEST_ROUNDS ?? 25);

async function play(plain, seed, rounds, sabotage = (_layer) => {}) {
  await emptyForum(plain.connection);
  const stores = [new Store()];
  stores.push(stores[0].link);
  const managers = stores.map((store) =>
    cachedManager(plain, { pool: new Cache(store), regions: { lists: { pool: new Cache('memory://') } } }),
  );
  managers.forEach((em) => sabotage(em.cache.layer));
  const writes = await simulate({ plain, managers, stores, seed, rounds });
  return { writes, ...managers[0].cache.stats };
}

function neverEnding(pattern) {
  return ({ regions: { stamps } }) => {
    for (const method of ['lock', 'end']) {
      const original = stamps[method].bind(stamps);
      stamps[method] = (all, holder) =>
        original(
          all.filter(({ key }) => !pattern.test(key)),
          holder,
        );
    }
  };
}

const FAULTS = {
  'a changed row is not ended': neverEnding(/^rows:.*:/),
  'DQL and foreign keys end no rows': neverEnding(/^rows:[^:]*$/),
  'a list that gains a member is not ended': neverEnding(/^lists:.*:/),
  'query results are not ended': neverEnding(/^table:/),
  'a list is not checked against its rows': ({ models }) =>
    models.relations.forEach((relation) => (relation.checksumOf = () => '')),
  'a commit takes no locks': ({ regions }) => (regions.stamps.lock = async () => {}),
  'a slow reader stores what it has read': ({ rows }) => {
    const keep = rows.keep.bind(rows);
    rows.keep = async (entity, found, view) => keep(entity, found, view, await rows.prepare(entity));
  },
  'an outage is forgotten': ({ regions }) => Object.defineProperty(regions.stamps, 'isDown', { value: false }),
};

describe.each(PLATFORMS)('random operations on %s', (platform) => {
  const orm = useOrm(platform, loadForum, { filters });

  it('give the same through the second-level cache as without it', async () => {
    const { writes, hits } = await play(orm.em, SEED + PLATFORMS.indexOf(platform), ROUNDS);
    expect(writes).toBeGreaterThan(ROUNDS / 2);
    expect(hits).toBeGreaterThan(ROUNDS * 10);
  }, 600_000);

  if (platform === 'sqlite') {
    it.each(Object.keys(FAULTS))('show it when %s', async (fault) => {
      await expect(play(orm.em, 1, 400, FAULTS[fault])).rejects.toThrow(/^Stale: /);
    });
  }
});
