import { Cache } from 'partita/cache';
import { Connection } from 'partita/orm';
import { runInScope } from 'partita/scope';
import { attempt, createRandom, look, prepareChanges, VIEWS } from './operations.ts';
import { cachedManager, loadForum } from './setup.ts';

const [url, redis, namespace, outageFile, seed] = process.argv.slice(2);
const [connection, pool] = [new Connection({ url }), new Cache(redis, { namespace })];
const em = cachedManager({ connection, metadata: await loadForum() }, { pool, outageFile });
const random = createRandom(Number(seed));

const tasks = {
  write: () => runInScope(() => attempt(async () => (await prepareChanges(em, random))())),
  read: () => Array.fromAsync(Object.values(VIEWS), (view) => look(em, view)),
  statistics: () => em.cache.stats,
};

process.on('message', async ({ id, task }) => {
  try {
    process.send({ id, result: await tasks[task]() });
  } catch (error) {
    process.send({ id, error });
  }
});
process.on('disconnect', () => process.exit());
process.send({ id: 0 });
