import { Cache } from 'partita/cache';
import { runInScope } from 'partita/scope';
import { beforeEach } from 'vitest';
import { make, save, useOrm } from '../harness.ts';
import { Board, Country, Label, Poll, Section, Thread } from './forum.ts';
import { cachedManager, emptyForum, filters, loadForum, Store } from './setup.ts';

export const PERU = { code: 'PE', year: 1821 };

async function fill(em) {
  const [news, help] = ['news', 'help'].map((name, index) => make(Board, { id: index + 1, name }));
  const [bug, section] = [make(Label, { id: 'bug', weight: 1 }), make(Section, { id: 1, board: news })];
  const thread = make(Thread, { id: 1, score: 5, tenant: 1, board: news, section });
  const poll = make(Poll, { id: 2, score: 3, tenant: 2, votes: 7, board: news, host: help });
  thread.labels.add(bug);
  const details = { flag: Buffer.from([0, 255]), founded: new Date(0), people: 2n ** 60n, facts: { $: [1, null] } };
  await save(em, news, help, bug, section, thread, poll, make(Country, { ...PERU, name: 'Perú', ...details }));
}

/** Before each test: the same few rows, and a manager with an empty cache. */
export function useForum(platform) {
  const orm = useOrm(platform, loadForum, { filters });
  const forum = {
    orm,
    em: undefined as any,
    store: undefined as any,
    /** A manager as another process would have it. */
    another: (options = {}, store = forum.store.link) => cachedManager(orm.em, { pool: new Cache(store), ...options }),
    /** Runs `work` as a request of its own. */
    request: (work, em = forum.em) => runInScope(() => work(em)),
    /** How many statements such a request needs. */
    cost: async (work, em = forum.em) => (await orm.queriesOf(() => forum.request(work, em))).length,
  };
  beforeEach(async () => {
    await emptyForum(orm.connection);
    await runInScope(() => fill(orm.em));
    forum.store = new Store();
    forum.em = forum.another({}, forum.store);
  });
  return forum;
}

export const boardName = async (em) => (await em.find(Board, 1))?.name;

export const threadIds = async (em) => (await em.getReference(Board, 1).threads.load()).map(({ id }) => id);

export const rename = (name) => async (em) => {
  (await em.find(Board, 1)).name = name;
  await em.flush();
};
