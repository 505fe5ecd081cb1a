import { load } from 'partita/orm';
import { beforeEach, describe, expect, onTestFinished } from 'vitest';
import { errorOf } from '../../support/project.ts';
import { Account, calls, Entry, Note } from '../fixtures/journal.ts';
import { make, save } from '../harness.ts';

const entry = (text) => make(Entry, { text });

export function events(orm) {
  const on = (event, listener) => {
    orm.em.eventManager.addEventListener(event, listener);
    onTestFinished(() => orm.em.eventManager.removeEventListener(event, listener));
  };
  const texts = () => orm.connection.fetchColumn('SELECT text FROM entry ORDER BY id');

  describe('events', () => {
    beforeEach(() => void calls.splice(0));

    orm.test('reach the entity, its listeners and the event manager, in that order', async (em) => {
      for (const event of ['prePersist', 'preFlush', 'onFlush', 'postFlush', 'onClear']) {
        on(event, ({ entityManager }) => calls.push(`manager ${event}${entityManager === em ? '' : '?'}`));
      }
      em.persist(make(Note, { text: 'a' }));
      expect(calls.splice(0)).toEqual(['prePersist']);
      await save(em);
      expect(calls).toEqual([
        'manager preFlush',
        'service prePersist a',
        'manager prePersist',
        'preFlush',
        'service preFlush',
        'manager onFlush',
        'postPersist number',
        'manager postFlush',
        'manager onClear',
      ]);
    });

    orm.test('tell of a load, an update and a removal once each', async (em) => {
      const note = make(Note, { text: 'a' });
      await save(em, note);
      calls.length = 0;
      (await em.find(Note, note.id)).text = ' b ';
      await em.getRepository(Note).findAll();
      await save(em);
      em.remove(em.getReference(Note, note.id));
      await em.flush();
      expect(calls.filter((call) => !call.endsWith('preFlush'))).toEqual([
        'postLoad a',
        'preUpdate',
        'postUpdate',
        'postLoad b',
        'preRemove b',
        'postRemove',
      ]);
    });

    orm.test('show preUpdate and postUpdate what changes, and let the first change it', async (em) => {
      const [first, second] = [new Account(), new Account()];
      const changed = make(Entry, { text: 'old', account: first });
      em.persist(first, second, changed);
      await em.flush();
      const seen = [];
      on('preUpdate', async (event) => {
        seen.push(event.changeSet, event.hasChangedField('id'), (await errorOf(() => event.getOldValue('id'))).code);
        event.setNewValue('text', `${event.getOldValue('text')} > ${event.getNewValue('text')}`);
      });
      on('postUpdate', ({ entity }) => seen.push(em.unitOfWork.getEntityChangeSet(entity).text));
      Object.assign(changed, { text: 'new', account: second });
      await em.flush();
      expect(seen).toEqual([
        { text: ['old', 'new'], account: [first, second] },
        false,
        'unknown_property',
        ['old', 'old > new'],
      ]);
      expect(await texts()).toEqual(['old > new']);
    });

    for (const event of [
      'prePersist',
      'postPersist',
      'preUpdate',
      'postUpdate',
      'preRemove',
      'postRemove',
      'preFlush',
      'onFlush',
    ]) {
      orm.test(`save in the same flush what a listener of ${event} changes and creates`, async (em) => {
        const [account, updated, removed] = [new Account(), entry('a'), entry('b')];
        em.persist(account, updated, removed);
        await em.flush();
        let isDone = false;
        on(event, async () => {
          if (!isDone) {
            isDone = true;
            account.balance = await Promise.resolve(5);
            account.entries.add(entry('cascaded'));
            em.persist(entry('persisted'));
          }
        });
        updated.text = 'c';
        em.persist(entry('d'));
        em.remove(removed);
        await em.flush();
        expect((await texts()).sort()).toEqual(['c', 'cascaded', 'd', 'persisted']);
        expect(await em.connection.fetchValue('SELECT balance FROM account')).toBe(5);
      });
    }

    orm.test('show onFlush all that is scheduled, and let it take a removal back', async (em) => {
      const [account, other, added] = [make(Account, { entries: [entry('a')] }), new Account(), entry('b')];
      em.persist(account, other);
      await em.flush();
      let seen;
      on('onFlush', ({ entityManager: { unitOfWork } }) => {
        const { scheduledInsertions, scheduledUpdates, scheduledDeletions, scheduledCollectionUpdates } = unitOfWork;
        seen = [scheduledInsertions, scheduledUpdates, scheduledDeletions, scheduledCollectionUpdates];
        em.persist(account);
      });
      em.remove(account);
      em.persist(added);
      other.pinned.add(added);
      await em.flush();
      expect(seen).toEqual([
        [added],
        [other],
        [account, account.entries.first()],
        [{ owner: other, property: 'pinned', added: [added], removed: [] }],
      ]);
      expect([await texts(), em.contains(account)]).toEqual([['a', 'b'], true]);
    });

    orm.test('let postLoad load the relations of its entity', async (em) => {
      await save(em, ...['a', 'b'].map((text) => make(Account, { entries: [entry(text)] })));
      on('postLoad', ({ entity }) => (entity instanceof Entry ? load(entity.account) : entity.entries.load()));
      const entries = await em.getRepository(Entry).findAll();
      expect(entries.map(({ account }) => account.entries.first().text)).toEqual(['a', 'b']);
    });

    orm.test('roll the flush back when a listener throws', async (em) => {
      on('postPersist', () => Promise.reject(new RangeError('no')));
      await expect(save(em, entry('a'))).rejects.toThrow(RangeError);
      expect([await texts(), em.isOpen]).toEqual([[], false]);
    });

    orm.test('refuse a flush inside a flush, but not after it', async (em) => {
      let error;
      on('postPersist', async () => (error = await errorOf(em.flush())));
      on('postFlush', () => (em.unitOfWork.size === 1 ? save(em, entry('after')) : undefined));
      await save(em, entry('a'));
      expect([error.code, await texts()]).toEqual(['nested_flush', ['a', 'after']]);
    });

    orm.test('stop listeners that never come to rest', async (em) => {
      on(['postPersist', 'postUpdate'], ({ entity }) => entity.balance++);
      await expect(save(em, new Account())).rejects.toThrow('still changing entities (Account)');
    });
  });
}
