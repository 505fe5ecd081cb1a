import { execFileSync } from 'node:child_process';
import { ArrayCollection, load, Repository } from 'partita/orm';
import { runInScope } from 'partita/scope';
import { describe, expect, it } from 'vitest';
import { mapClasses } from '../support/mapping.ts';
import { errorOf } from '../support/project.ts';
import { Hook, Key, Ring, Vault, VaultRepository } from './fixtures/classes.ts';
import { Animal, Person, Room } from './fixtures/shared.ts';
import { make, save, useOrm } from './harness.ts';

describe('entity classes', () => {
  class DefaultRepository extends Repository<object> {}
  const orm = useOrm('sqlite', () => mapClasses([Vault, Key, Ring, Hook]), {
    defaultRepositoryClass: DefaultRepository,
  });

  orm.test('may keep mapped values in private and #private members', async (em) => {
    const vault = make(Vault, { code: '1234' });
    await save(em, vault, new Key('abc', vault));
    const [key] = await em.getRepository(Key).findAll();
    expect(() => key.vault.code).toThrow('is not loaded');
    expect([key.describe(), (await load(key.vault)).describe()]).toEqual(['ABC', '1234 0']);
    key.vault.code = '5678';
    await save(em);
    expect((await em.find(Vault, vault.id)).code).toBe('5678');
  });

  orm.test('never let a method use a mapped #private member that is not loaded', async (em) => {
    const vault = make(Vault, { code: '1234' });
    await save(em, vault);
    expect(() => em.getReference(Vault, vault.id).describe()).toThrow('is not loaded');
    em.clear();
    const partial = await em.createQuery('SELECT PARTIAL v.{id} FROM Vault v').getSingleResult();
    expect((await load(partial)).describe()).toBe('1234 0');
  });

  orm.test('are loaded without a constructor that takes arguments', async (em) => {
    const vault = new Vault();
    await save(em, vault, new Key('abc', vault));
    const before = Key.constructed;
    expect(await em.getRepository(Key).findAll()).toHaveLength(1);
    expect(Key.constructed).toBe(before);
  });

  orm.test('keep the initial values of what is not mapped, and none of what is', async (em) => {
    const [vault, ring] = [new Vault(), make(Ring, { colour: 'red' })];
    ring.keys.add(new Key('a', vault));
    await save(em, vault, ring);
    const reference = em.getReference(Ring, ring.id);
    expect(() => reference.colour).toThrow('is not loaded');
    expect(await load(reference, 'keys')).toMatchObject({ colour: 'red', pendingEvents: [], keys: { length: 1 } });
    em.clear();
    const found = await em.find(Ring, ring.id);
    expect([found.pendingEvents, found.keys.isLoaded, await orm.queriesOf(() => em.flush())]).toEqual([[], false, []]);
  });

  orm.test('work when their fields are defined rather than assigned', async (em) => {
    const [root, branch, leaf] = [em.create(Hook), new Hook(), new Hook()];
    root.children.add(branch);
    branch.children = new ArrayCollection([leaf]);
    em.persist(root);
    expect([leaf.parent, leaf.children.length]).toEqual([branch, 0]);
    await save(em);
    expect((await em.find(Hook, root.id, { load: ['children.children'] })).children.first().children.first().id).toBe(
      leaf.id,
    );
  });

  orm.test('get their own repository class, or the default one', (em) => {
    expect(em.getRepository<Vault, VaultRepository>(Vault).findByCode()).toBe('its own method');
    expect(em.getRepository(Ring)).toBeInstanceOf(DefaultRepository);
  });

  orm.test('are the only objects that the manager takes', (em) => {
    for (const value of [{}, null, 5, new Date(), [new Ring()]]) {
      expect(() => em.persist(value as object)).toThrow('which is not an entity');
    }
  });

  it('can be used only inside a scope', async () => {
    expect((await errorOf(orm.em.find(Ring, 1))).message).toContain('runInScope');
  });
});

describe('two managers with the same class', () => {
  const zoo = useOrm('sqlite', () => mapClasses([Person, Animal]));
  const hotel = useOrm('sqlite', () => mapClasses([Person, Room]));

  it('each have their own relations, rows and listeners, side by side', async () => {
    const seen = [];
    zoo.em.eventManager.addEventListener('postPersist', ({ entity }) => seen.push(entity.constructor));
    const use = async ({ em }, type, property, other) => {
      const person: any = make(Person, { name: property });
      person[property].add(new type());
      await save(em, person, person[property].first());
      const [found] = await em.getRepository(Person).findAll({ load: [property] });
      expect((await errorOf(load(found, other))).code).toBe('unknown_property');
      return [found.constructor, found.name, found[property].first().constructor];
    };
    const results = await runInScope(() =>
      Promise.all([use(zoo, Animal, 'animals', 'rooms'), use(hotel, Room, 'rooms', 'animals')]),
    );
    expect(results).toEqual([
      [Person, 'animals', Animal],
      [Person, 'rooms', Room],
    ]);
    expect(seen).toEqual([Person, Animal]);
    expect(Object.getOwnPropertyNames(Person.prototype).sort()).toEqual(['animals', 'constructor', 'rooms']);
  });
});

it('imports MikroORM only when the database is first used', () => {
  const script = `
    import { registerHooks } from 'node:module';
    let isImported = false;
    registerHooks({ resolve: (name, context, next) => ((isImported ||= name.startsWith('@mikro-orm')), next(name, context)) });
    const { Connection } = await import('partita/orm');
    const connection = new Connection({ url: 'sqlite::memory:' });
    console.log(isImported, await connection.fetchValue('SELECT 1'), isImported);`;
  const output = execFileSync(process.execPath, ['--import', 'partita/register', '--input-type=module', '-e', script], {
    env: { ...process.env, NO_COLOR: '1', FORCE_COLOR: undefined },
  });
  expect(String(output).trim()).toBe('false 1 true');
});
