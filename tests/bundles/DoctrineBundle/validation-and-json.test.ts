import { JsonResponse, Request } from 'partita/http-foundation';
import { runInScope } from 'partita/scope';
import { beforeAll, describe, expect, test } from 'vitest';
import { PLATFORMS } from '../../support/databases.ts';
import { errorOf } from '../../support/project.ts';
import { ID, model, sharedApplication } from './support.ts';

const HEAD = `import { Expose, Groups } from 'partita/serializer'; import { Assert } from 'partita/validator';`;
const { project, on } = sharedApplication({
  'config/config.yml': "doctrine: { dbal: { url: '%env(DATABASE_URL)%' } }",
  'config/routing.yml': 'app: { resource: ../app/Controller/, type: attribute }',
  'config/validation.yml': String.raw`
    App\Entity\Account:
      constraints: [UniqueEntity: email]
    App\Entity\Post:
      constraints: [UniqueEntity: { fields: [author, title], errorPath: title }]`,
  'app/Entity/Account.ts': model(`${HEAD}
    @Embeddable() export class Login { @Column() hash: string = 'SECRET'; }
    @MappedSuperclass() export abstract class Account {
      @Expose() ${ID}
      @Column() email: string | null = null;
      @Embedded() @Expose() login: Login = new Login();
    }`),
  'app/Entity/User.ts': model(`${HEAD} import { Account } from './Account.ts'; import type { Post } from './Post.ts';
    @Entity() export class User extends Account {
      @Column() @Expose() @Assert.NotBlank() name: string = 'Al';
      @Column() token: string = 'SECRET';
      @OneToMany({ mappedBy: 'author' }) @Groups('posts') @Assert.Count({ max: 2 }) @Assert.Valid() posts!: Collection<Post>;
    }`),
  'app/Entity/Post.ts': model(`${HEAD} import type { User } from './User.ts';
    @Entity() @Assert.Expression('this.author.name != this.title') export class Post {
      @Expose() ${ID}
      @Column() @Expose() @Assert.NotBlank() title!: string;
      @ManyToOne({ inversedBy: 'posts' }) @Expose() @Assert.Valid() author!: Ref<User>;
    }`),
  'app/Controller/ApiController.ts': `
    import { Controller, Route } from 'partita';
    import { paginate, Paginator, type Repository } from 'partita/orm';
    import { Serialize } from 'partita/serializer';
    import type { Post } from '../Entity/Post.ts';
    import type { User } from '../Entity/User.ts';
    export class ApiController extends Controller {
      constructor(private readonly posts: Repository<Post>) { super(); }
      @Route('/page', { name: 'page' }) page() { return paginate(this.posts.createQueryBuilder('p'), 1); }
      @Route('/paginator', { name: 'paginator' }) all() { return new Paginator(this.posts.createQueryBuilder('p').setMaxResults(1)); }
      @Route('/users/{id}', { name: 'user' }) @Serialize({ groups: 'posts' }) user(user: User) { return { deep: [{ user }] }; }
      @Route('/json/{id}', { name: 'json' }) plain(user: User) { return this.json(user); }
    }`,
});

let kernel, em, validator, User, Post, UniqueEntity;
const make = (Class, values) => Object.assign(new Class(), values);
const found = async (value, options?) =>
  (await validator.validate(value, options)).map((item) => `${item.propertyPath} ${item.code}`);
const get = async (url) =>
  JSON.parse(await (await kernel.handle(Request.create(url, { headers: { accept: 'application/json' } }))).text());
const scoped = (title, work) => test(title, () => runInScope(work));

async function start(platform) {
  ({ kernel, em } = await on(platform));
  validator = await kernel.container.get('validator');
  ({ User } = await project.import('app/Entity/User.ts'));
  ({ Post } = await project.import('app/Entity/Post.ts'));
  ({ UniqueEntity } = await import('partita/doctrine-bundle'));
  await runInScope(async () => {
    const author = make(User, { email: 'a@example.com' });
    for (const entity of [
      author,
      new User(),
      make(Post, { title: 'One', author }),
      make(Post, { title: '', author }),
    ]) {
      em.persist(entity);
    }
    await em.flush();
  });
}

describe.each(PLATFORMS)('UniqueEntity on %s', (platform) => {
  beforeAll(() => start(platform));

  scoped('finds no rival for a value that its column could not hold', async () => {
    for (const email of ['a\0b', 'x'.repeat(300), '😀']) {
      expect(await found(make(User, { email }))).toEqual([]);
    }
  });

  scoped('refuses the values of another row, and is inherited from a mapped superclass', async () => {
    expect(await found(make(User, { email: 'a@example.com' }))).toEqual(['email not_unique']);
    expect(await found(make(User, { email: 'b@example.com' }))).toEqual([]);
    expect(await found(new User())).toEqual([]);
    expect(await found(new User(), UniqueEntity({ fields: 'email', ignoreNull: false }))).toEqual(['email not_unique']);
  });

  scoped('accepts an entity’s own row, and leaves its changes unflushed', async () => {
    expect(await found(await em.find(User, 1), UniqueEntity('email'))).toEqual([]);
    expect(await found(Object.assign(await em.find(User, 2), { email: 'a@example.com' }))).toEqual([
      'email not_unique',
    ]);
  });

  scoped('takes relations, stored or new', async () => {
    expect(await found(make(Post, { title: 'One', author: em.getReference(User, 1) }))).toContain('title not_unique');
    expect(await found(make(Post, { title: 'One', author: new User() }))).toEqual([]);
  });

  scoped('checks another class against an entity', async () => {
    const constraint = UniqueEntity({ entityClass: User, fields: { login: 'email' }, identifierFieldNames: 'id' });
    expect(await found({ login: 'a@example.com', id: 2 }, constraint)).toEqual(['login not_unique']);
    expect(await found({ login: 'a@example.com', id: 1 }, constraint)).toEqual([]);
    expect((await errorOf(found(new User(), UniqueEntity('emial')))).message).toContain('Did you mean "email"?');
    const byMethod = UniqueEntity({ fields: 'name', repositoryMethod: 'findOneBy' });
    expect(await found(new User(), byMethod)).toEqual(['name not_unique']);
  });
});

describe('with relations', () => {
  beforeAll(() => start('sqlite'));

  scoped('validation loads the relations that its constraints read', async () => {
    const user = em.getReference(User, 1);
    expect(await found(user)).toEqual(['posts[1].title is_blank']);
    user.posts.add(make(Post, { title: 'Al', author: user }));
    expect(await found(user)).toEqual(['posts too_many', 'posts[1].title is_blank', 'posts[2] expression_failed']);
  });

  describe('JSON', () => {
    const author = { id: 1, login: {}, name: 'Al' };

    test('an action’s entities show what they opt in, with their relations loaded', async () => {
      expect(await get('/json/1')).toEqual(author);
      expect(await get('/page')).toMatchObject({ total: 2, items: [{ id: 1, title: 'One', author }, { id: 2 }] });
      expect(await get('/paginator')).toEqual([{ id: 1, title: 'One', author }]);
      expect((await get('/users/1')).deep[0].user).toEqual({
        ...author,
        posts: [
          { id: 1, title: 'One', author: 1 },
          { id: 2, title: '', author: 1 },
        ],
      });
    });

    scoped('JSON.stringify and JsonResponse show no more', async () => {
      const user = await em.find(User, 1);
      expect(JSON.parse(JSON.stringify([user, user.login]))).toEqual([author, {}]);
      expect(JSON.parse(await new JsonResponse({ user }).text())).toEqual({ user: author });
    });

    scoped('a relation that is shown but not loaded is an error when there is no waiting', async () => {
      const serializer = await kernel.container.get('serializer');
      const post = await em.find(Post, 1);
      expect(() => serializer.serialize(post)).toThrow(/Cannot serialize "author.*serializeAsync/s);
      expect(JSON.parse(JSON.stringify(post))).toEqual({ id: 1, title: 'One', author: { id: 1 } });
    });

    scoped('an entity read from JSON can be stored with its collection', async () => {
      const serializer = await kernel.container.get('serializer');
      const user = await serializer.denormalize({ id: 1, token: 'x', posts: [{}] }, User, { groups: 'posts' });
      expect([user.id, user.token]).toEqual([undefined, 'SECRET']);
      em.persist(user);
      em.persist(Object.assign(user.posts.first(), { title: 'New', author: user }));
      await em.flush();
      expect(await em.getRepository(Post).count({ author: user })).toBe(1);
    });
  });
});
