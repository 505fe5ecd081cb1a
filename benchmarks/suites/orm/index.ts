import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runInScope } from 'partita/scope';
import type { Benchmark } from '../../harness/Benchmark.ts';
import { ratiosOf } from '../../harness/report.ts';
import { AUTHORS, BODY, CREATED_AT, createBlog, MikroAuthor, MikroPost, openMikroOrm, openPartita } from './blog.ts';
import { Author, Post } from './entities.ts';
import { iterate } from './iterate.ts';
import { secondLevel, secondLevelRatios } from './secondLevel.ts';

const POSTS = 1000;
const INSERTS = 10_000;
const ITERATED_ROWS = 1_000_000;
const BY_ID = 'SELECT p FROM Post p WHERE p.id = :id';
const JOINED = 'SELECT p, a FROM Post p JOIN p.author a WHERE p.id > :after ORDER BY p.id';

let directory: string;

const summary = (post) => [post.id, post.title, post.published, post.createdAt.getTime()];
const withAuthor = (post) => [post.id, post.title, post.author.name];
const fieldsOf = (n: number) => ({ title: `New ${n}`, body: BODY, views: n, published: true, createdAt: CREATED_AT });

/** Times `insert` alone. The new rows are counted and removed between its runs. */
function inserting(database, insert: () => unknown) {
  const removeNew = database.prepare(`DELETE FROM post WHERE id > ${POSTS}`);
  const run = async () => {
    const start = performance.now();
    await insert();
    return { milliseconds: performance.now() - start, rows: removeNew.run().changes };
  };
  return { output: async () => (await run()).rows, measure: async () => 1000 / (await run()).milliseconds };
}

export default {
  description: 'Managed entities on SQLite, in a fresh scope each time, beside MikroORM and the raw driver',
  rounds: 9,

  async setUp(cleanUp) {
    directory = mkdtempSync(join(tmpdir(), 'partita-bench-'));
    cleanUp.defer(() => rmSync(directory, { recursive: true, force: true }));
    const raw = cleanUp.adopt(createBlog(join(directory, 'partita.db'), POSTS), (database) => database.close());
    const mikroFile = cleanUp.adopt(createBlog(join(directory, 'mikro.db'), POSTS, CREATED_AT.getTime()), (database) =>
      database.close(),
    );
    const em = await openPartita(raw.name);
    cleanUp.use(em.connection);
    const mikro = cleanUp.adopt(await openMikroOrm(mikroFile.name), (orm) => orm.close());

    const rawById = raw.prepare('SELECT * FROM post WHERE id = ?');
    const rawJoined = raw.prepare(
      'SELECT p.*, a.name, a.email FROM post p JOIN author a ON a.id = p.author_id WHERE p.id > ? ORDER BY p.id LIMIT 20',
    );
    const rawInsert = raw.prepare(
      'INSERT INTO post (title, body, views, published, created_at, author_id) VALUES (?, ?, ?, 1, ?, ?)',
    );

    return {
      byId: {
        partita: () =>
          runInScope(async () => summary(await em.createQuery(BY_ID).setParameter('id', 500).getSingleResult())),
        'partita find()': () => runInScope(async () => summary(await em.find(Post, 500))),
        mikroOrm: async () => summary(await mikro.em.fork().findOne<any>(MikroPost, 500)),
        raw() {
          const row: any = rawById.get(500);
          return [row.id, row.title, row.published === 1, Date.parse(`${row.created_at}Z`)];
        },
      },
      joined: {
        partita: () =>
          runInScope(async () =>
            (await em.createQuery(JOINED).setParameter('after', 100).setMaxResults(20).getResult()).map(withAuthor),
          ),
        async mikroOrm() {
          const options = { populate: ['author'], strategy: 'joined', orderBy: { id: 'asc' }, limit: 20 } as const;
          return (await mikro.em.fork().find<any>(MikroPost, { id: { $gt: 100 } }, options as any)).map(withAuthor);
        },
        raw: () => rawJoined.all(100).map((row: any) => [row.id, row.title, row.name]),
      },
      inserts: {
        partita: inserting(raw, () =>
          runInScope(() => {
            for (let n = 0; n < INSERTS; n++) {
              em.persist(
                Object.assign(new Post(), fieldsOf(n), { author: em.getReference(Author, (n % AUTHORS) + 1) }),
              );
            }
            return em.flush();
          }),
        ),
        mikroOrm: inserting(mikroFile, () => {
          const fork = mikro.em.fork();
          for (let n = 0; n < INSERTS; n++) {
            fork.persist(
              Object.assign(new MikroPost(), fieldsOf(n), {
                author: fork.getReference<any>(MikroAuthor, (n % AUTHORS) + 1),
              }),
            );
          }
          return fork.flush();
        }),
        raw: inserting(
          raw,
          raw.transaction(() => {
            for (let n = 0; n < INSERTS; n++) {
              rawInsert.run(`New ${n}`, BODY, n, '2024-01-31 12:00:00', (n % AUTHORS) + 1);
            }
          }),
        ),
      },
      ...(await secondLevel(cleanUp, POSTS, directory)),
    };
  },

  ratios(results) {
    const all = ratiosOf(results);
    return {
      byId: all['byId.mikroOrm'],
      joined: all['joined.mikroOrm'],
      inserts: all['inserts.mikroOrm'],
      find: results.byId['partita find()'].median / results.byId.mikroOrm.median,
      byIdToRaw: all['byId.raw'],
      joinedToRaw: all['joined.raw'],
      insertsToRaw: all['inserts.raw'],
      ...secondLevelRatios(results),
    };
  },

  async figures() {
    const path = join(directory, 'large.db');
    createBlog(path, ITERATED_ROWS).close();
    const em = await openPartita(path);
    await using _ = em.connection;
    return await iterate(em, ITERATED_ROWS);
  },
} satisfies Benchmark;
