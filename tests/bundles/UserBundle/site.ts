import { runCommand } from 'partita/framework-bundle';
import { SchemaTool } from 'partita/orm';
import { runInScope } from 'partita/scope';
import { Client } from 'partita/testing';
import { User, UserBundle } from 'partita/user-bundle';
import { createProject } from '../../support/project.ts';

export const PASSWORD = 'correct horse';

const FILES = {
  'config/config.yml': `
    imports: [more.yml]
    framework:
      secret: 3f9a1c7e5b2d8046a1b7c9e3d5f20486
      session: { dsn: 'memory://' }
      mailer: { dsn: 'memory://', from: site@example.com }
      logger: { level: debug, terminal: silent }
    doctrine:
      dbal: { url: '%env(resolve:DATABASE_URL)%', logging: true }
    twig: { strict_variables: true }
    security:
      password_hashers:
        default: { memory_cost: 8, time_cost: 1 }
      providers:
        users:
          entity: { class: UserBundle\\Entity\\User }
      firewalls:
        main:
          form_login: { login_path: user_login, default_target_path: user_profile }
          logout: { target: user_login }
          remember_me: ~
    services:
      App\\: { resource: ../app, exclude: ../app/Entity }
  `,
  'config/more.yml': `
    user: { response_time: 0, remember_me: true }
  `,
  'config/routing.yml': `
    app: { resource: ../app/Controller }
    user:
      resource: '@UserBundle/Resources/config/routing.yml'
      prefix: { en: '', fr: /fr }
  `,
  'app/Entity/Member.ts': `
    import { Column, Entity, ManyToOne } from 'partita/mapping';
    import type { Ref } from 'partita/orm';
    import { type Group, User } from 'partita/user-bundle';
    import { Assert } from 'partita/validator';

    @Entity()
    export class Member extends User {
      @Column({ length: 20 }) @Assert.Length({ min: 2 }) displayName!: string;
      @Column() age: number | null = null;
      @Column() newsletter: boolean = true;
      @ManyToOne() team: Ref<Group> | null = null;
    }
  `,
  'app/DisplayNameExtension.ts': `
    import { AbstractTypeExtension, type FormBuilder } from 'partita/form';
    import { ProfileType, RegistrationType } from 'partita/user-bundle';
    import type { Member } from './Entity/Member.ts';

    export class DisplayNameExtension extends AbstractTypeExtension<Member> {
      readonly extendedTypes = [RegistrationType, ProfileType];

      override buildForm(builder: FormBuilder<Member>): void {
        builder.add('displayName');
      }
    }
  `,
  'app/PasswordRules.ts': `
    import { AbstractTypeExtension, type OptionsResolver } from 'partita/form';
    import { NewPasswordType } from 'partita/user-bundle';
    import { Assert } from 'partita/validator';

    export class PasswordRules extends AbstractTypeExtension {
      readonly extendedTypes = [NewPasswordType];

      override configureOptions(resolver: OptionsResolver): void {
        const rule = Assert.Regex({ pattern: /password/i, match: false, message: 'That is too easy to guess.' });
        resolver.addNormalizer('constraints', (_options, constraints) => [constraints, rule].flat());
      }
    }
  `,
  'app/Controller/MeController.ts': `
    import { Controller, Route } from 'partita';
    import { CurrentUser } from 'partita/security';
    import type { Member } from '../Entity/Member.ts';

    export class MeController extends Controller {
      @Route('/me', { name: 'me' })
      async me(@CurrentUser() user: Member | null) {
        return { email: user?.email ?? null, isEditor: await this.isGranted('ROLE_EDITOR') };
      }
    }
  `,
};

const EVENTS = ['creating', 'created', 'confirmed', 'profile_updated', 'email_changed', 'password_changed'];
let count = 0;

/** A small application on UserBundle, whose user class has a required `displayName`. */
export function createSiteProject(files = {}) {
  return createProject({ ...FILES, ...files }, { keep: true });
}

/** Boots it, with empty tables. Sites that share a `project` compile it once. */
export async function startSite({
  files,
  project = createSiteProject(files),
  url = 'sqlite:///%kernel.var_dir%/data.sqlite',
  env,
  ...options
} = {}) {
  const kernel = await project.boot({
    bundles: [new UserBundle()],
    debug: false,
    env: { DATABASE_URL: url, ...env },
    ...options,
  });
  const get = (id) => kernel.container.get(id);
  const manager = await get('doctrine.orm.entity_manager');
  await runInScope(() => new SchemaTool(manager).create());
  const dispatcher = await get('event_dispatcher');
  const events = [];
  for (const name of EVENTS) {
    dispatcher.addListener(`user.${name}`, (event) => void events.push({ name, ...event, email: event.user.email }));
  }
  const mails = [];
  dispatcher.addListener('mailer.sent', ({ message }) => void mails.push(message));

  const site = {
    project,
    kernel,
    dispatcher,
    manager,
    remove: project.remove,
    /** Each has an address of its own, so that limiting one leaves the others alone. */
    client: (more) => new Client(kernel, { remoteAddress: `10.2.${++count >> 8}.${count & 255}`, ...more }),
    address: () => `user${++count}@example.com`,
    run: (argv, more) => runCommand(kernel, argv, more),
    sql: (statement, parameters) => runInScope(() => manager.connection.fetchAll(statement, parameters)),
    find: (email) => runInScope(() => manager.getRepository(User).findByAddress(email)),
    eventsOf: (email) => events.filter((event) => event.email === email),
    mailsTo: (email) => mails.filter(({ envelope }) => envelope.to.includes(email)),
    linkTo: (email) => /href="([^"]+)"/.exec(site.mailsTo(email).at(-1).html)[1],

    change: (email, fields) =>
      runInScope(async () => {
        Object.assign(await manager.getRepository(User).findByAddress(email), fields);
        await manager.flush();
      }),

    async addUser(...words) {
      const email = site.address();
      const { exitCode, stderr } = await site.run([
        'user:create',
        email,
        '--password',
        PASSWORD,
        '--set',
        'displayName=Ann',
        ...words,
      ]);
      if (exitCode !== 0) {
        throw new Error(stderr);
      }
      return email;
    },

    async register(email, { password = PASSWORD, name = 'Ann', client = site.client(), path = '/register' } = {}) {
      await client.get(path);
      return client.submitForm('form', {
        user_registration: { email, displayName: name, newPassword: { first: password, second: password } },
      });
    },

    async logIn(email, password = PASSWORD, fields = {}) {
      const client = site.client();
      await client.get('/login');
      await client.submitForm('Log in', { 'Email address': email, Password: password, ...fields });
      return client;
    },

    /** Sends one of the forms that take only an address. */
    async ask(path, email, client = site.client()) {
      await client.get(path);
      return client.submitForm('Send the link', { 'Email address': email });
    },

    async open(link, client = site.client()) {
      await client.get(link);
      return client;
    },

    async resetLink(email) {
      await site.ask('/reset-password', email);
      return site.linkTo(email);
    },
  };
  return site;
}

export async function whoIs(client) {
  return (await client.get('/me')).json().email;
}

export function choosePassword(client, password, fields = {}) {
  return client.submitForm('Save the password', {
    'New password': password,
    'Repeat the password': password,
    ...fields,
  });
}
