import { DoctrineBundle } from 'partita/doctrine-bundle';
import { SecurityBundle } from 'partita/security-bundle';
import { afterAll } from 'vitest';
import { createProject } from '../support/project.ts';

const FILES = {
  'config/config.yml': `
    framework:
      secret: not-a-secret-for-tests
      router: { resource: config/routing.yml }
      logger: { level: silent }
    doctrine:
      dbal: { url: '%env(DATABASE_URL)%', lock_timeout: 2 }
      orm: { auto_mapping: true }
    security:
      providers:
        people: { memory: { users: { ann: { password: x, roles: ROLE_USER } } } }
      firewalls:
        api: { pattern: ^/api, stateless: true, http_basic: ~ }
        main: { http_basic: ~ }
    services:
      App\\: { resource: ../app, exclude: ../app/Entity }
  `,
  'config/routing.yml': 'app: { resource: ../app/Controller }',
  'app/Entity/Note.ts': `
    import { Column, Entity, GeneratedValue, Id } from 'partita/mapping';
    @Entity() export class Note {
      @Id() @GeneratedValue() id!: number;
      @Column({ unique: true, length: 40 }) text!: string;
    }
  `,
  'app/Greeter.ts': `export class Greeter { greet(): string { return 'Hello'; } }`,
  'app/GreetCommand.ts': `
    import { type Command, defineCommand } from 'partita/console';
    export class GreetCommand implements Command {
      static readonly definition = defineCommand({ name: 'app:greet' });
      async execute(_input, io) { io.writeln('Hello ' + (await io.ask('Who?'))); }
    }
  `,
  'app/Controller/SiteController.ts': `
    import { readFile } from 'node:fs/promises';
    import { Controller, Request, Response, Route } from 'partita';
    import type { Mailer } from 'partita/mailer';
    import type { EntityManager } from 'partita/orm';
    import { Note } from '../Entity/Note.ts';
    import type { Greeter } from '../Greeter.ts';

    export class SiteController extends Controller {
      @Route('/show/{name}', { name: 'show', defaults: { name: 'page' } })
      show(request: Request) {
        const response = new Response(request.query.get('html', ''), Number(request.query.get('status', '200')));
        for (const [name, value] of Object.entries(request.query.all().headers ?? {})) response.headers.set(name, value);
        return response;
      }

      @Route('/echo/{rest}', { requirements: { rest: '.*' }, defaults: { rest: '' } })
      async echo(request: Request) {
        const files = Object.values((await request.files()).all()).flat();
        return {
          method: request.method, uri: request.requestUri, cookie: request.headers.get('cookie'),
          referer: request.headers.get('referer'), form: (await request.form()).all(),
          files: await Promise.all(files.map(async (file) => [file.clientName, await readFile(file.path, 'utf8')])),
        };
      }

      @Route('/latin') latin() { return new Response(Buffer.from('é', 'latin1'), 200, { 'content-type': 'text/html; charset=ISO-8859-1' }); }
      @Route('/loop') loop() { return this.redirect('/loop'); }
      @Route('/broken') broken() { throw new Error('The kettle is broken.'); }
      @Route('/greet') greet(greeter: Greeter) { return new Response(greeter.greet()); }
      @Route('/me') async me() { return new Response((await this.getUser())?.userIdentifier ?? 'nobody'); }

      @Route('/mail') async mail(mailer: Mailer) {
        await mailer.sendLater({ from: 'shop@example.com', to: 'ann@example.com', subject: 'Welcome', text: 'Hi' });
        return new Response();
      }

      @Route('/notes/{text}', { methods: ['POST'] }) async add(text: string, em: EntityManager) {
        em.persist(Object.assign(new Note(), { text }));
        await em.flush();
        return new Response('', 201);
      }

      @Route('/notes') list(em: EntityManager) {
        return this.stream(async function* () {
          yield (await em.getRepository(Note).findBy({}, { orderBy: { text: 'ASC' } })).map((note) => note.text).join();
        }());
      }
    }
  `,
};

/** A project for a file of tests, and the function that makes its kernels. */
export function createSite() {
  const project = createProject(FILES, { keep: true });
  afterAll(project.remove);
  const kernel = ({ env }) =>
    project.kernel({
      bundles: [new DoctrineBundle(), new SecurityBundle()],
      env: { DATABASE_URL: 'sqlite:///:memory:', ...env },
    });
  return { project, kernel };
}
