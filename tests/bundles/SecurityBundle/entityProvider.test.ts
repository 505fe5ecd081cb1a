import { DoctrineBundle } from 'partita/doctrine-bundle';
import { runCommand } from 'partita/framework-bundle';
import { runInScope } from 'partita/scope';
import { SecurityBundle } from 'partita/security-bundle';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { createDatabase, PLATFORMS } from '../../support/databases.ts';
import { createProject, errorOf } from '../../support/project.ts';
import { Browser } from './Browser.ts';

/** "secret", by PHP's password_hash(). */
const PHP_HASH = '$2y$04$HkQVhbQGRUIBkbuONs7Cteb1xtipBuYcYqJ4CypjTPfj/dCRcmjqa';

const project = createProject(
  {
    'config/config.yml': `
      framework:
        secret: not-a-secret
        session: { lifetime: 600 }
        router: { resource: config/routing.yml }
      doctrine:
        dbal: { url: '%env(DATABASE_URL)%' }
        orm:
          auto_mapping: true
          resolve_target_entities:
            App\\Model\\MemberInterface: App\\Entity\\User
            App\\Entity\\BaseUser: App\\Entity\\User
      security:
        password_hashers:
          App\\Entity\\BaseUser: { memory_cost: 8, time_cost: 1 }
        providers:
          by_interface: { entity: { class: App\\Model\\MemberInterface, property: email } }
          by_superclass: { entity: { class: App\\Entity\\BaseUser } }
        firewalls:
          api: { pattern: ^/api, stateless: true, provider: by_superclass, http_basic: ~ }
          main: { provider: by_interface, json_login: ~, remember_me: { secret: '%env(default::COOKIE_SECRET)%' }, logout: ~ }
      services:
        App\\Controller\\: { resource: ../app/Controller }
    `,
    'config/config_typo.yml': `
      imports: [{ resource: config.yml }]
      security: { providers: { by_interface: { entity: { property: emial } } } }
    `,
    'config/routing.yml': 'app: { resource: ../app/Controller }',
    'app/Model/MemberInterface.ts': 'export interface MemberInterface { email: string }',
    'app/Entity/BaseUser.ts': `
      import { Column, GeneratedValue, Id, MappedSuperclass } from 'partita/mapping';

      @MappedSuperclass()
      export abstract class BaseUser {
        @Id() @GeneratedValue() id!: number;
        @Column({ unique: true }) email!: string;
        @Column() password!: string;
        get userIdentifier(): string { return this.email; }
        get roles(): Promise<string[]> { return Promise.resolve(['ROLE_USER']); }
      }
    `,
    'app/Entity/User.ts': `
      import { Entity } from 'partita/mapping';
      import type { MemberInterface } from '../Model/MemberInterface.ts';
      import { UserRepository } from '../UserRepository.ts';
      import { BaseUser } from './BaseUser.ts';

      @Entity({ repositoryClass: UserRepository })
      export class User extends BaseUser implements MemberInterface {}
    `,
    'app/UserRepository.ts': `
      import { Repository } from 'partita/orm';
      import type { User } from './Entity/User.ts';

      export class UserRepository extends Repository<User> {
        loadUserByIdentifier(name: string) { return this.findOneBy({ email: name + '@example.com' }); }
      }
    `,
    'app/Entity/Note.ts': `
      import { Blameable } from 'partita/doctrine-bundle';
      import { Entity, GeneratedValue, Id, ManyToOne } from 'partita/mapping';
      import type { Ref } from 'partita/orm';
      import type { MemberInterface } from '../Model/MemberInterface.ts';

      @Entity()
      export class Note {
        @Id() @GeneratedValue() id!: number;
        @Blameable({ on: 'create' }) @ManyToOne() author!: Ref<MemberInterface> | null;
      }
    `,
    'app/Controller/UserController.ts': `
      import { Route } from 'partita';
      import type { EntityManager } from 'partita/orm';
      import { CurrentUser, IsGranted, type Security, type UserPasswordHasher } from 'partita/security';
      import { Note } from '../Entity/Note.ts';
      import { User } from '../Entity/User.ts';

      export class UserController {
        constructor(private readonly em: EntityManager) {}

        @Route('/me')
        @Route('/api/me', { name: 'api_me' })
        me(@CurrentUser() user?: User) { return { user: user?.email ?? null }; }

        @Route('/rename/{email}')
        @IsGranted('ROLE_USER')
        async rename(email: string, @CurrentUser() user: User) {
          user.email = email;
          await this.em.flush();
          return {};
        }

        @Route('/refresh')
        async refresh(@CurrentUser() user: User) {
          // As if its owner reset the password while this request runs.
          await this.em.getRepository(User).createQueryBuilder('u').update().set('u.password', "'new'")
            .where('u.id = :id').setParameter('id', user.id).getQuery().execute();
          await this.em.refresh(user);
          return { password: user.password };
        }

        @Route('/note')
        async note() {
          const note = new Note();
          this.em.persist(note);
          await this.em.flush();
          return { author: note.author?.email ?? null };
        }

        @Route('/trusting')
        trusting(hasher: UserPasswordHasher) {
          return { isRefused: !hasher.isPasswordValid(null, 'wrong') };
        }

        @Route('/hasty')
        async hasty(security: Security) {
          await security.login(Object.assign(new User(), { email: 'new@example.com' }));
          return {};
        }
      }
    `,
  },
  { keep: true },
);

const bundles = () => [new DoctrineBundle(), new SecurityBundle()];
let kernel;
let em;
afterAll(project.remove);

function addUser(email) {
  return runInScope(async () => {
    em.persist(Object.assign(em.create('App\\Entity\\User'), { email, password: PHP_HASH }));
    await em.flush();
  });
}

const withUser = (email, work) =>
  runInScope(async () => work(await em.getRepository('App\\Entity\\User').findOneBy({ email })));

async function loggedIn(username) {
  await addUser(username);
  const browser = new Browser(kernel);
  await browser.request('/login', { json: { username, password: 'secret', _remember_me: true } });
  return browser;
}

describe.each(PLATFORMS)('on %s', (platform) => {
  let database;

  beforeAll(async () => {
    database = await createDatabase(platform);
    kernel = await project.boot({
      bundles: bundles(),
      varDir: project.path('var'),
      env: { DATABASE_URL: database.url },
    });
    await runCommand(kernel, 'doctrine:schema:create');
    em = await kernel.container.get('doctrine.orm.entity_manager');
    return () => kernel.shutdown().then(database.drop);
  });

  test.each(['nul\0@example.com', '😀@example.com', '\ud83d@example.com', `${'a'.repeat(300)}@example.com`])(
    'a name that no column holds is a failed login (%#)',
    async (username) => {
      expect((await new Browser(kernel).request('/login', { json: { username, password: 'secret' } })).status).toBe(
        401,
      );
    },
  );

  test("a provider can name an interface, and a login upgrades PHP's hash in the database", async () => {
    expect(await (await loggedIn('ann@example.com')).whoAmI()).toBe('ann@example.com');
    expect(await withUser('ann@example.com', (user) => user.password)).toMatch(/^\$argon2id\$v=19\$m=8,/);
  });

  test('a provider can name a mapped superclass, and leave the lookup to the repository', async () => {
    await addUser('bob@example.com');
    const headers = { Authorization: `Basic ${btoa('bob:secret')}` };
    expect((await new Browser(kernel).request('/api/me', { headers })).json.user).toBe('bob@example.com');
  });

  test('a login follows its user through a change of name, and not the name to its next owner', async () => {
    const browser = await loggedIn('old@example.com');
    await browser.request('/rename/new@example.com');
    await addUser('old@example.com');
    expect([await browser.whoAmI(), await browser.copy('REMEMBERME').whoAmI()]).toEqual([
      'new@example.com',
      'new@example.com',
    ]);
  });

  test('a request that reloads its user does not outlive a password change made elsewhere', async () => {
    const browser = await loggedIn('taken@example.com');
    expect((await browser.request('/refresh')).json.password).toBe('new');
    expect([await browser.copy('session').whoAmI(), await browser.copy('REMEMBERME').whoAmI()]).toEqual([null, null]);
  });

  test('a removed user is logged out', async () => {
    const browser = await loggedIn('left@example.com');
    await withUser('left@example.com', (user) => (em.remove(user), em.flush()));
    expect(await browser.whoAmI()).toBe(null);
  });

  test('@Blameable records the current user', async () => {
    expect((await (await loggedIn('eve@example.com')).request('/note')).json.author).toBe('eve@example.com');
    expect((await new Browser(kernel).request('/note')).json.author).toBe(null);
  });

  test('a cookie stays ended after a logout when the sessions of that time are gone', async () => {
    const browser = await loggedIn('gone@example.com');
    const copy = browser.copy('REMEMBERME');
    await Promise.all([browser.copy().request('/logout'), browser.request('/logout')]);
    const now = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 86_400_000);
    try {
      expect((await runCommand(kernel, 'session:prune')).exitCode).toBe(0);
      expect(await copy.whoAmI()).toBe(null);
    } finally {
      now.mockRestore();
    }
  });

  test('a new secret for remember-me cookies ends them', async () => {
    const { cookies } = (await loggedIn('rotated@example.com')).copy('REMEMBERME');
    const env = { DATABASE_URL: database.url, COOKIE_SECRET: 'another' };
    const other = await project.boot({ bundles: bundles(), varDir: project.path('var'), env });
    const users = await Promise.all(
      [kernel, other].map((each) => Object.assign(new Browser(each), { cookies }).whoAmI()),
    );
    await other.shutdown();
    expect(users).toEqual(['rotated@example.com', null]);
  });

  test('a password check that is not awaited is an error', async () => {
    expect((await new Browser(kernel).request('/trusting')).text).toContain('without the result of isPasswordValid()');
  });

  test('logging in a user who is not stored yet says so', async () => {
    expect((await new Browser(kernel).request('/hasty')).text).toContain('Persist and flush it');
  });
});

test('a property that is no column stops the boot', async () => {
  const { message } = await errorOf(project.boot({ bundles: bundles(), environment: 'typo' }));
  expect(message).toContain('has no column "emial". Did you mean "email"?');
});
