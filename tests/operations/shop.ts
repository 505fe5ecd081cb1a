import { setTimeout as sleep } from 'node:timers/promises';
import { PasswordHasher } from 'partita/security';
import { expect } from 'vitest';
import { rawRequest } from '../support/http.ts';
import { createProject } from '../support/project.ts';
import { entryFiles, run } from './processes.ts';

/** A production application with a database, logins, a cache, a rate limit and a template, all placed by variables. */
export async function createShop() {
  const password = await new PasswordHasher({ memoryCost: 8, timeCost: 1 }).hash('correct horse');
  return createProject(
    {
      ...entryFiles('Twig', 'Doctrine', 'Security'),
      '.env': `
        APP_ENV=prod
        APP_SECRET=${crypto.randomUUID()}
        HASH='${password}'
        DATABASE_URL=sqlite:///var/data/shop.sqlite
        SESSION_DSN=file://var/data/sessions
        CACHE_DSN=memory://
        LIMITER_DSN=memory://
      `,
      'config/config.yml': `
        framework:
          session: { dsn: '%env(SESSION_DSN)%' }
          cache: { app: '%env(CACHE_DSN)%' }
          rate_limiter: { dsn: '%env(LIMITER_DSN)%', limiters: { search: { limit: 3, interval: 1 hour } } }
        doctrine:
          dbal: { url: '%env(DATABASE_URL)%' }
        security:
          password_hashers: { default: { memory_cost: 8, time_cost: 1 } }
          providers: { staff: { memory: { users: { clerk: { password: '%env(HASH)%', roles: ROLE_USER } } } } }
          firewalls: { main: { json_login: { check_path: /login }, logout: ~ } }
        services:
          App\\Controller\\: { resource: ../app/Controller }
      `,
      'app/Resources/views/page.html.twig': "{{ 'Orders'|trans }}: {{ count }}",
      'app/Entity/Order.ts': `
        import { Column, Entity, GeneratedValue, Id } from 'partita/mapping';
        @Entity({ table: 'orders' })
        export class Order {
          @Id() @GeneratedValue() id!: number;
          @Column() reference!: string;
        }
      `,
      'app/Controller/ShopController.ts': `
        import { Controller, Route } from 'partita';
        import { Cache } from 'partita/cache';
        import { EntityManager } from 'partita/orm';
        import { RateLimit } from 'partita/rate-limiter';
        import { Order } from '../Entity/Order.ts';
        export class ShopController extends Controller {
          constructor(private readonly em: EntityManager, private readonly cache: Cache) { super(); }
          @Route('/page') async page() { return this.render('page.html.twig', { count: await this.em.getRepository(Order).count() }); }
          @Route('/me') async me() { return [(await this.getUser())?.userIdentifier ?? null]; }
          @Route('/cached') async cached() { return [await this.cache.get('key', () => crypto.randomUUID())]; }
          @Route('/search') @RateLimit('search') search() { return []; }
          @Route('/orders') async list() { return (await this.em.getRepository(Order).findAll()).map((order) => order.reference); }
          @Route('/order/{reference}') async order(reference: string) {
            this.em.persist(Object.assign(new Order(), { reference }));
            await this.em.flush();
            return [reference];
          }
        }
      `,
    },
    { keep: true },
  );
}

export async function command(shop, name, env) {
  const running = run(shop, ['app/console', name], { env });
  expect(await running.exited, running.output).toBe(0);
}

export async function logIn({ url }) {
  const body = JSON.stringify({ username: 'clerk', password: 'correct horse' });
  const { headers } = await rawRequest(url, '/login', {
    method: 'POST',
    body,
    headers: { 'content-type': 'application/json' },
  });
  return { cookie: headers['set-cookie'][0].split(';')[0] };
}

export async function json({ url }, path, headers) {
  return JSON.parse((await rawRequest(url, path, { headers })).text);
}

/** Four clients that ask until they are stopped, and never more than 5,000 times. A cut connection has the status 0. */
export function startLoad({ url }, pathOf, headers) {
  const answers = [];
  let isRunning = true;
  const client = async () => {
    while (isRunning && answers.length < 5000) {
      const [path, began] = [pathOf(), performance.now()];
      const { status, text } = await rawRequest(url, path, { headers }).catch(() => ({ status: 0, text: '' }));
      answers.push({ path, status, text, milliseconds: performance.now() - began });
      await sleep(status === 200 ? 1 : 20);
    }
  };
  const clients = Promise.all(Array.from({ length: 4 }, client));
  return {
    answers,
    /** Waits for that many further answers in a row that pass. */
    async until(count, passes) {
      const [start, deadline] = [answers.length, performance.now() + 30_000];
      while (answers.length < start + count || !answers.slice(-count).every(passes)) {
        expect(performance.now(), JSON.stringify(answers.slice(-3))).toBeLessThan(deadline);
        await sleep(5);
      }
    },
    async stop() {
      isRunning = false;
      await clients;
      return answers;
    },
  };
}
