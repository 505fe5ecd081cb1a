import { randomBytes } from 'node:crypto';
import { Cache } from 'partita/cache';
import { Connection, EntityManager, SchemaTool } from 'partita/orm';
import { runInScope } from 'partita/scope';
import { createDatabase, PLATFORMS } from '../../../tests/support/databases.ts';
import { serverUrl } from '../../../tests/support/servers.ts';
import type { Contenders } from '../../harness/Benchmark.ts';
import { BODY, CREATED_AT, loadMetadata } from './blog.ts';
import { Author, Post } from './entities.ts';

const JOINED = 'SELECT p, a FROM Post p JOIN p.author a WHERE p.published = true ORDER BY p.views DESC';

async function fill(em: EntityManager, posts: number) {
  await new SchemaTool(em).create();
  const author = Object.assign(new Author(), { name: 'Author', email: 'author@example.com' });
  em.persist(author);
  for (let n = 1; n <= posts; n++) {
    const fields = { title: `Post ${n}`, body: BODY, views: n, published: true, createdAt: CREATED_AT, author };
    em.persist(Object.assign(new Post(), fields));
  }
  await em.flush();
}

/** Hits in memory and on Redis beside the same reads from PostgreSQL. There are none without that server. */
export async function secondLevel(cleanUp: AsyncDisposableStack, posts: number, directory: string) {
  if (!PLATFORMS.includes('postgresql')) {
    return {};
  }
  const database = cleanUp.adopt(await createDatabase('postgresql'), ({ drop }) => drop());
  const options = { connection: cleanUp.use(new Connection({ url: database.url })), metadata: await loadMetadata() };
  const cached = (dsn: string) => {
    const pool = cleanUp.use(new Cache(dsn, { namespace: `bench-${randomBytes(6).toString('hex')}` }));
    cleanUp.defer(async () => void (await pool.clear()));
    return new EntityManager({ ...options, secondLevelCache: { pool, outageFile: `${directory}/outages` } });
  };
  const redis = await serverUrl('redis');
  const managers = {
    partita: cached('memory://'),
    ...(redis && { redis: cached(redis) }),
    postgresql: new EntityManager(options),
  };
  await runInScope(() => fill(managers.postgresql, posts));
  const contenders = (read: (em: EntityManager) => Promise<unknown>) =>
    Object.fromEntries(
      Object.entries(managers).map(([name, em]) => [name, () => runInScope(() => read(em))]),
    ) as unknown as Contenders;
  return {
    secondLevel: contenders(async (em) => (await em.find(Post, 500))!.title),
    secondLevelQuery: contenders(async (em) => {
      const found = await em.createQuery<Post>(JOINED).setCacheable().setMaxResults(20).getResult();
      return found.map(({ title, author }) => [title, author.name]);
    }),
  };
}

export function secondLevelRatios(results): Record<string, number> {
  const ratios = {};
  for (const scenario of ['secondLevel', 'secondLevelQuery'].filter((name) => name in results)) {
    const { partita, redis, postgresql } = results[scenario];
    ratios[scenario] = partita.median / postgresql.median;
    Object.assign(ratios, redis && { [`${scenario}Redis`]: redis.median / postgresql.median });
  }
  return ratios;
}
