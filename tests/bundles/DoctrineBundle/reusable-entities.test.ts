import { join } from 'node:path';
import { Request } from 'partita/http-foundation';
import { load } from 'partita/orm';
import { runInScope } from 'partita/scope';
import { beforeAll, describe, expect, it } from 'vitest';
import { PLATFORMS } from '../../support/databases.ts';
import { ColouredTag } from './park/app/Entity/ColouredTag.ts';
import { Owl } from './park/app/Entity/Owl.ts';
import { Remark } from './park/app/Entity/Remark.ts';
import { Story } from './park/app/Entity/Story.ts';
import { User } from './park/app/Entity/User.ts';
import { AccountBundle } from './park/bundles/AccountBundle/AccountBundle.ts';
import { AuditBundle } from './park/bundles/AuditBundle/AuditBundle.ts';
import { Room } from './park/bundles/FarmBundle/Entity/Room.ts';
import { FarmBundle } from './park/bundles/FarmBundle/FarmBundle.ts';
import { Group } from './park/bundles/NavBundle/Entity/Group.ts';
import { Menu } from './park/bundles/NavBundle/Entity/Menu.ts';
import { NavBundle } from './park/bundles/NavBundle/NavBundle.ts';
import { Post } from './park/bundles/NewsBundle/Entity/Post.ts';
import { Tag } from './park/bundles/NewsBundle/Entity/Tag.ts';
import { AuthorListener } from './park/bundles/NewsBundle/EventListener/AuthorListener.ts';
import { NewsBundle } from './park/bundles/NewsBundle/NewsBundle.ts';
import { Newsroom } from './park/bundles/NewsBundle/Service/Newsroom.ts';
import { Animal } from './park/bundles/ZooBundle/Entity/Animal.ts';
import { Hospital } from './park/bundles/ZooBundle/Entity/Hospital.ts';
import { ZooBundle } from './park/bundles/ZooBundle/ZooBundle.ts';
import { sharedApplication } from './support.ts';

const application = sharedApplication(
  {},
  {
    projectDir: join(import.meta.dirname, 'park'),
    bundles: [AccountBundle, NewsBundle, NavBundle, ZooBundle, FarmBundle, AuditBundle].map((bundle) => new bundle()),
  },
);

describe.each(PLATFORMS)('bundles that share entities, on %s', (platform) => {
  let kernel, em, newsroom, authorId;

  const save = (entity) => runInScope(async () => (em.persist(entity), await em.flush(), entity));
  const columnsOf = async (table) => Object.keys(await em.connection.fetchOne(`SELECT * FROM ${table}`)).sort();

  beforeAll(async () => {
    ({ kernel, em } = await application.on(platform));
    newsroom = await kernel.container.get(Newsroom);
    authorId = (await save(new User('Ada'))).id;
    await runInScope(async () => newsroom.publish(await newsroom.authors.find(authorId), 'Hello'));
  });

  it("let a bundle make, save and query the application's classes", () =>
    runInScope(async () => {
      const [post] = await load(await newsroom.posts.writtenBy('Ada'), 'author', 'comments');
      expect([post.constructor, post.author.constructor, post.comments.first().constructor]).toEqual([
        Story,
        User,
        Remark,
      ]);
      expect(newsroom.posts).toBe(em.getRepository(Post));
    }));

  it.each(['NewsBundle\\Model\\AuthorInterface', 'KeeperInterface', 'AccountBundle:User', 'App:User'])(
    'find the one User as %s',
    (name) =>
      runInScope(async () => {
        const found = await em.createQuery(`SELECT u FROM ${name} u WHERE u.name = 'Ada'`).getSingleResult();
        expect(found).toBe(await em.getRepository(name).find(authorId));
        expect(found).toBeInstanceOf(User);
      }),
  );

  it('attach a listener to an interface', async () => {
    expect((await kernel.container.get(AuthorListener)).welcomed).toContain('Ada');
  });

  it('resolve an interface and a superclass as controller arguments', async () => {
    const get = (path) => kernel.handle(Request.create(path));
    expect(JSON.parse(await (await get(`/${authorId}/Hello`)).text())).toEqual(['User', 'Ada', 'Story', 'Hello']);
    expect([(await get(`/${authorId}/Goodbye`)).status, (await get('/nobody/Hello')).status]).toEqual([404, 404]);
  });

  it("keep a superclass's table, index and callback, under the application's override", async () => {
    expect(await em.connection.fetchOne(`SELECT full_name, login FROM account WHERE id = ?`, [authorId])).toEqual({
      full_name: 'Ada',
      login: 'ada',
    });
    expect(em.metadata.get(User).table.indexes).toMatchObject([{ name: 'account_login', columns: ['login'] }]);
  });

  it('relate two superclasses, and one to itself, in tables that the application names', async () => {
    const [top, sub] = ['Top', 'Sub'].map((label) => Object.assign(em.create(Menu), { label }));
    top.children.add(sub);
    sub.groups.add(Object.assign(em.create(Group), { name: 'staff' }));
    await save(top);
    await runInScope(async () => {
      const dql = "SELECT m, p FROM NavBundle:Menu m JOIN m.groups g JOIN m.parent p WHERE g.name = 'staff'";
      const menu = await em.createQuery(dql).getSingleResult();
      expect([menu.label, menu.parent.label]).toEqual(['Sub', 'Top']);
      const [group] = await em.getRepository(Group).findAll();
      expect((await group.menus.load()).first()).toBe(menu);
    });
    expect(await columnsOf('site_menu')).toEqual(['id', 'label', 'up']);
    expect(await columnsOf('menu_access')).toEqual(['group_id', 'menu_id']);
  });

  it('put a superclass in the middle of a hierarchy', async () => {
    const { id } = await save(Object.assign(new Owl(), { name: 'Hoot', wingspan: 90 }));
    expect(await runInScope(() => em.find(Animal, id))).toEqual(
      Object.assign(new Owl(), { id, name: 'Hoot', wingspan: 90 }),
    );
    expect(await columnsOf('owl')).toEqual(['id', 'wingspan', 'wise']);
  });

  it("replace a bundle's entity, in one table", async () => {
    const [tag] = await runInScope(() => em.getRepository(Tag).findAll());
    expect(tag).toBeInstanceOf(ColouredTag);
    expect(await columnsOf('tag')).toEqual(['colour', 'id', 'label']);
    expect(em.metadata.all.map(({ table }) => table.name)).not.toContain('coloured_tag');
    await expect(save(new Tag())).rejects.toThrow('create(');
  });

  it('add fields and inverse sides to a User that knows neither zoo nor farm', async () => {
    const user = new User('Bo');
    user.acres = 3;
    user.hospitals.add(...['North', 'East'].map((name) => Object.assign(new Hospital(), { name })));
    user.rooms.add(Object.assign(new Room(), { name: 'Barn' }));
    await runInScope(async () => {
      em.persist(user);
      em.persist(user.rooms.first());
      await em.flush();
    });
    await runInScope(async () => {
      const dql = "SELECT u, r FROM User u JOIN u.rooms r JOIN u.hospitals h WHERE h.name = 'East' AND u.acres > 2";
      const found = await em.createQuery(dql).getSingleResult();
      expect([found.name, found.badges, found.rooms.first().name]).toEqual(['Bo', 0, 'Barn']);
      expect((await found.hospitals.load()).map(({ name }) => name)).toEqual(['East', 'North']);
    });
  });

  it('let a metadata listener map a field and a relation, and attach a service', async () => {
    await runInScope(async () => {
      const post = await newsroom.posts.findOneBy({ title: 'Hello' });
      expect(post.revision).toBe(1);
      post.reviewer = post.author;
      await em.flush();
    });
    expect(await em.connection.fetchOne('SELECT revision, reviewer_id FROM news_post')).toEqual({
      revision: 2,
      reviewer_id: authorId,
    });
  });
});
