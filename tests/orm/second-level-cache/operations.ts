import { DatabaseError, EntityNotFoundError, load } from 'partita/orm';
import { runInScope } from 'partita/scope';
import { Badge, Banner, Board, Label, Poll, Reply, Section, Thread } from './forum.ts';

/** Few ids, so that operations meet, and a deleted row soon comes back as another. */
const IDS = [1, 2, 3, 4];

export function createRandom(seed: number) {
  let state = seed;
  const below = (limit: number) => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), 1 | state);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((mixed ^ (mixed >>> 14)) >>> 0) % limit;
  };
  return { below, pick: (items) => items[below(items.length)] };
}

const idsOf = (type) => (type === Label ? IDS.map((id) => `l${id}`) : IDS);

function describe(entity) {
  const { id, name, score, tenant, votes, weight, level, likes } = entity;
  const keys = ['parent', 'board', 'section', 'host', 'thread'].map((relation) => entity[relation]?.id);
  return [entity.constructor.name, id, name, score, tenant, votes, weight, level, likes, ...keys].join();
}

const entities = (type) => async (em) => {
  const found = await Promise.all(idsOf(type).map((id) => em.find(type, id)));
  return found.map((entity) => entity && describe(entity));
};

const lists = (type, property) => async (em) => {
  const found = [];
  for (const id of idsOf(type)) {
    em.clear();
    found.push((await em.getReference(type, id)[property].load()).map(describe));
  }
  return found;
};

const query = (dql) => async (em) => JSON.stringify(await em.createQuery(dql).setCacheable().getScalarResult());

const ofTenant = (view) => (em) => (em.filters.enable('tenant').setParameter('id', 1), view(em));

/** What only `READ_WRITE` entities and collections make up. */
export const STRICT_VIEWS = {
  boards: entities(Board),
  threads: entities(Thread),
  'Board.threads': lists(Board, 'threads'),
  'Board.polls': lists(Board, 'polls'),
  'Section.threads': lists(Section, 'threads'),
  'threads of a tenant': ofTenant(entities(Thread)),
  'Board.threads of a tenant': ofTenant(lists(Board, 'threads')),
  'a join': query('SELECT b.name, t.id, t.score FROM Board b LEFT JOIN b.threads t ORDER BY b.id, t.id'),
  'a sum of a tenant': ofTenant(query('SELECT SUM(p.votes) FROM Poll p')),
  async banners(em) {
    const boards = await em.getRepository(Board).findAll();
    return Promise.all(boards.map(async (board) => (await load(board, 'banner')).banner?.id));
  },
};

export const VIEWS = {
  ...STRICT_VIEWS,
  labels: entities(Label),
  'Thread.labels': lists(Thread, 'labels'),
  'Thread.replies': lists(Thread, 'replies'),
  'Label.threads': lists(Label, 'threads'),
  sizes: query('SELECT t.id, SIZE(t.labels) AS labels, SIZE(t.replies) AS replies FROM Thread t ORDER BY t.id'),
};

export const look = (em, view) => runInScope(() => view(em));

/** Loads the rows that there are. The result changes them later, whatever has become of them by then. */
export async function prepareChanges(em, { below, pick }) {
  const all = new Map();
  for (const type of [Board, Section, Thread, Label, Reply, Banner]) {
    all.set(type, await em.getRepository(type).findAll());
  }
  const one = (type) => (all.get(type).length === 0 ? null : pick(all.get(type)));
  const maybe = (type) => (below(6) === 0 ? null : one(type));
  const set = (type, values) => () => Object.assign(one(type) ?? {}, values());
  const add =
    (type, values, kind = type) =>
    () => {
      const id = idsOf(type).find((free) => all.get(type).every((entity) => entity.id !== free));
      if (id !== undefined) {
        const entity = Object.assign(new kind(), type === Reply ? {} : { id }, values());
        all.get(type).push(entity);
        em.persist(entity);
      }
    };
  const remove = (type) => () =>
    all
      .get(type)
      .splice(below(4), 1)
      .forEach((entity) => em.remove(entity));
  const dql = (text) => () => em.createQuery(text).execute({ id: pick(IDS) });
  const withLabel = (change) => async () => {
    const [thread, label] = [one(Thread), one(Label)];
    if (thread && label) {
      change(below(2) ? await thread.labels.load() : thread.labels, label);
    }
  };
  const thread = () => ({ score: below(9), tenant: below(2), board: maybe(Board), section: maybe(Section) });
  const additions = [
    add(Board, () => ({ name: `b${below(99)}`, parent: below(3) ? null : one(Board) })),
    add(Section, () => ({ board: maybe(Board) })),
    add(Thread, thread),
    add(Thread, () => ({ ...thread(), votes: below(9), host: maybe(Board) }), Poll),
    add(Label, () => ({ weight: below(9) })),
    add(Label, () => ({ weight: below(9), level: below(9) }), Badge),
    () => em.persist(Object.assign(new Reply(), { likes: below(9), thread: one(Thread) })),
    withLabel((labels, label) => labels.add(label)),
    withLabel((labels, label) => labels.add(label)),
  ];
  const updates = [
    add(Banner, () => ({ board: null })),
    set(Board, () => ({ name: `b${below(99)}` })),
    set(Thread, () => ({ score: below(9) })),
    set(Thread, () => ({ tenant: below(2) })),
    set(Thread, () => ({ board: maybe(Board) })),
    set(Thread, () => ({ section: maybe(Section) })),
    () =>
      Object.assign(all.get(Thread).find((each) => each instanceof Poll) ?? {}, { votes: below(9), host: one(Board) }),
    set(Label, () => ({ weight: below(9) })),
    set(Reply, () => ({ likes: below(9), thread: maybe(Thread) })),
    set(Banner, () => ({ board: maybe(Board) })),
    withLabel((labels, label) => labels.remove(label)),
    withLabel((labels) => labels.clear()),
  ];
  const others = [
    ...[Board, Section, Thread, Label, Reply, Banner].map(remove),
    dql('UPDATE Thread t SET t.score = 9 - t.score, t.tenant = 1 - t.tenant WHERE t.id >= :id'),
    dql('UPDATE Thread t SET t.board = :id WHERE t.tenant = 1'),
    dql('UPDATE Poll p SET p.votes = p.votes + 1 WHERE p.id <> :id'),
    dql('UPDATE Label l SET l.weight = 9 - l.weight WHERE l.weight >= :id'),
    dql('DELETE Board b WHERE b.id = :id'),
    dql('DELETE Section s WHERE s.id = :id'),
    dql('DELETE Thread t WHERE t.id = :id'),
    dql('DELETE Badge b WHERE b.weight > :id'),
  ];
  return async () => {
    for (let count = 1 + below(3); count > 0; count--) {
      await pick(pick([additions, additions, updates, updates, others]))();
    }
    await em.flush();
  };
}

/** Whether `work` succeeded. Random changes may break a constraint, or refer to what is gone. */
export async function attempt(work) {
  try {
    await work();
    return true;
  } catch (error) {
    if (error instanceof DatabaseError || error instanceof EntityNotFoundError || EXPECTED.includes(error.code)) {
      return false;
    }
    throw error;
  }
}

const EXPECTED = ['not_persisted', 'not_managed', 'duplicate_id', 'taken_back'];
