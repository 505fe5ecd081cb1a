import { deepStrictEqual } from 'node:assert';
import { runInScope } from 'partita/scope';
import { attempt, createRandom, look, prepareChanges, STRICT_VIEWS, VIEWS } from './operations.ts';
import { pauseAt } from './setup.ts';

const TAKEN_BACK = Object.assign(new Error('Taken back.'), { code: 'taken_back' });

/**
 * Plays random writes and reads through managers that share a cache, and throws when one of them sees anything else
 * than `plain`, which has no cache. Gives the number of writes that lasted.
 */
export async function simulate({ plain, managers, stores, seed, rounds }) {
  const random = createRandom(seed);
  const { below, pick } = random;
  const { connection } = plain;
  let [round, writes] = [0, 0];

  async function compare(moment, views = VIEWS, read = look, em = pick(managers)) {
    for (const [name, view] of Object.entries(views)) {
      const [cached, actual] = [await read(em, view), await read(plain, view)];
      const message = `Stale: ${name}, ${moment}, seed ${seed}, round ${round}\n${JSON.stringify({ cached, actual })}`;
      deepStrictEqual(cached, actual, message);
    }
  }

  async function inScope(work, em = pick(managers)) {
    const lasted = await runInScope(() => attempt(async () => work(await prepareChanges(em, random), em)));
    writes += Number(lasted);
  }

  const write = (em?) => inScope((change) => change(), em);

  const scenes = {
    'a write': write,

    'a write from outdated entities': () =>
      inScope(async (change) => {
        await write();
        await compare('between two writes');
        await change();
      }),

    'a transaction with a savepoint': () =>
      inScope((change, em) =>
        connection.transactional(async () => {
          await change();
          await compare('beside an open transaction');
          await attempt(() =>
            connection.transactional(async () => {
              await change();
              await (below(2) ? Promise.reject(TAKEN_BACK) : undefined);
            }),
          );
          const own = (manager, view) => (manager.reset(), manager.filters.disable('tenant'), view(manager));
          await compare('inside a transaction', VIEWS, own, em);
          await (below(3) ? undefined : Promise.reject(TAKEN_BACK));
        }),
      ),

    async 'slow readers'() {
      await pick(managers).cache.evictAll();
      const readers = [];
      for (const view of Object.values(VIEWS)) {
        const [em, calls] = [pick(managers), pick([8, below(6), below(24)])];
        readers.push(await pauseAt(calls, () => attempt(() => view(em)), runInScope));
      }
      await write();
      await write();
      for (const finish of readers) {
        await finish();
      }
    },

    'a slow writer': () =>
      inScope(async (change) => {
        const finish = await pauseAt(below(14), change);
        await compare('during a commit', STRICT_VIEWS).finally(finish);
      }),

    async 'a write while the store is down'() {
      const index = below(managers.length);
      stores[index].isDown = true;
      await write(managers[index]);
      stores[index].isDown = false;
      await compare('after an outage', VIEWS, look, managers[index]);
    },

    async 'a store that loses keys'() {
      [...stores[0].texts.keys()].sort().forEach((key) => below(10) === 0 && stores[0].texts.delete(key));
      await write();
    },
  };

  for (let count = 0; count < 15; count++) {
    await write();
  }
  for (; round < rounds; round++) {
    const [name, play] = pick([...Object.entries(scenes), ['a write', write], ['a write', write]]);
    await play();
    await compare(`after ${name}`);
  }
  return writes;
}
