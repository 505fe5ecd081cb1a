import { execFileSync, spawnSync } from 'node:child_process';
import { globSync, mkdirSync, statSync, symlinkSync } from 'node:fs';
import { Request } from 'partita/http-foundation';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { isInstalled, startServer } from '../cache/ownServer.ts';
import { rawRequest } from '../support/http.ts';
import { createProject, REPOSITORY } from '../support/project.ts';
import { hasPostgreSql, startPostgreSql, unprivileged } from './ownPostgreSql.ts';
import { eventually, run } from './processes.ts';
import { command, createShop, json, logIn, startLoad } from './shop.ts';

const shop = await createShop();
const servers = [];
const cache = () => globSync(shop.path('var/cache/**')).map((file) => [file, statSync(file).mtimeMs]);
let warmed;
beforeAll(async () => {
  await command(shop, 'cache:warmup');
  warmed = cache();
});
afterAll(async () => {
  await Promise.all(servers.map((server) => server.kill()));
  await shop.remove();
});

/** Below the shortest wait of the database's own, so an answer within it was not held up by one. */
const PROMPT_MILLISECONDS = 8000;
const isOk = ({ status }) => status === 200;
const isError = ({ status }) => status === 500;
const newOrder = () => `/order/${crypto.randomUUID()}`;

function serve(env, options) {
  servers.push(run(shop, ['app/console', 'server:run'], { env, ...options }));
  return servers.at(-1).listening();
}

function load(...settings) {
  const running = startLoad(...settings);
  onTestFinished(async () => void (await running.stop()));
  return running;
}

async function expectAllStored(server, answers) {
  const stored = new Set(await json(server, '/orders'));
  expect(answers.filter(isOk).filter(({ text }) => !stored.has(JSON.parse(text)[0]))).toEqual([]);
}

async function killWhileWriting(victim, witness) {
  const writes = load(victim, newOrder);
  await writes.until(100, isOk);
  await victim.kill();
  await expectAllStored(await witness(), await writes.stop());
}

describe('on SQLite', () => {
  beforeAll(() => command(shop, 'doctrine:schema:create'));

  test('after kill -9 under write load, every acknowledged write is there', async () => {
    await killWhileWriting(await serve(), () => serve());
    await servers.at(-1).kill();
  });

  test('once warmed up, it runs for a user who can write only logs and data', async () => {
    mkdirSync(shop.path('var/logs'), { recursive: true });
    execFileSync('chmod', ['-R', 'a+rX,a-w', shop.dir]);
    execFileSync('chmod', ['-R', 'a+w', shop.path('var/logs'), shop.path('var/data')]);
    onTestFinished(() => void execFileSync('chmod', ['-R', 'u+w', shop.dir]));

    // Where no other user can reach the checkout, root gives up its right to ignore permissions.
    const canReach = spawnSync(process.execPath, ['-v'], { cwd: shop.dir, ...unprivileged() }).status === 0;
    const user = canReach ? unprivileged() : { prefix: ['setpriv', '--bounding-set=-dac_override'] };
    const probe = run(shop, ['-e', 'fs.writeFileSync("var/cache/probe", "")'], user);
    expect([await probe.exited, probe.output]).toEqual([1, expect.stringContaining('EACCES')]);

    const server = await serve({}, user);
    expect(await json(server, '/me', await logIn(server))).toEqual(['clerk']);
    expect(await json(server, '/order/tea')).toEqual(['tea']);
    expect((await rawRequest(server.url, '/page')).text).toMatch(/^Orders: \d+$/);
    expect(await json(server, '/_ready')).toMatchObject({ status: 'ok' });
    server.child.kill('SIGTERM');
    expect([await server.exited, server.output]).toEqual([0, `Listening on ${server.url} (prod)\n`]);
    expect(cache()).toEqual(warmed);
  });
});

describe.runIf(hasPostgreSql() && isInstalled('redis'))('on one PostgreSQL and one Redis', () => {
  let postgresql, redis, first, second;
  beforeAll(async () => {
    [postgresql, redis] = await Promise.all([startPostgreSql(), startServer('redis')]);
    const env = { DATABASE_URL: postgresql.url, SESSION_DSN: redis.url, CACHE_DSN: redis.url, LIMITER_DSN: redis.url };
    [first, second] = await Promise.all([serve(env), serve(env), command(shop, 'doctrine:schema:create', env)]);
  });
  afterAll(() => Promise.all([postgresql?.remove(), redis?.stop()]));

  test('two instances share logins, caches and rate limits', async () => {
    const session = await logIn(first);
    expect(await json(second, '/me', session)).toEqual(['clerk']);
    await rawRequest(second.url, '/logout', { method: 'POST', headers: session });
    expect(await json(first, '/me', session)).toEqual([null]);
    expect(await json(second, '/cached')).toEqual(await json(first, '/cached'));
    const searches = await Promise.all(
      [first, second, first, second, first].map(({ url }) => rawRequest(url, '/search')),
    );
    expect(searches.map(({ status }) => status).sort()).toEqual([200, 200, 200, 429, 429]);
  });

  test("an application of another name does not accept this one's sessions", async () => {
    const { cookie } = await logIn(first);
    const keysSeenBy = async (name) => {
      const other = createProject({
        'package.json': JSON.stringify({ name }),
        'config/config.yml': `framework: { session: { dsn: '${redis.url}' } }\nservices: { session: { alias: session.manager, public: true } }`,
      });
      mkdirSync(other.path('node_modules'));
      symlinkSync(REPOSITORY, other.path('node_modules/partita'));
      const request = Request.create('/', { headers: { cookie } });
      (await (await other.boot({ environment: 'prod' })).container.get('session')).attach(request);
      return Object.keys(await request.session.all());
    };
    expect(await keysSeenBy('app')).not.toEqual([]);
    expect(await keysSeenBy('forum')).toEqual([]);
  });

  test.each(['fast', 'immediate'])(
    'with PostgreSQL stopped under load (%s), errors are prompt, until it is back',
    async (mode) => {
      const writes = load(first, newOrder);
      await writes.until(40, isOk);
      await postgresql.stop(mode);
      await writes.until(12, isError);
      expect(await json(first, '/_ready')).toMatchObject({ status: 'failing', checks: { database: 'failing' } });
      expect((await rawRequest(first.url, '/cached')).status).toBe(200);
      await postgresql.start();
      await writes.until(40, isOk);
      const answers = await writes.stop();
      expect(answers.filter(({ status, milliseconds }) => status === 0 || milliseconds > PROMPT_MILLISECONDS)).toEqual(
        [],
      );
      expect(await json(first, '/_ready')).toMatchObject({ status: 'ok' });
      await expectAllStored(second, answers);
    },
  );

  test.each([
    ['stopped', () => redis.stop(), () => redis.start()],
    ['frozen', () => redis.freeze(), () => redis.thaw()],
  ])(
    'with Redis %s under load, cached pages are computed and sessions fail promptly, until it is back',
    async (_how, fault, repair) => {
      const [pages, sessions] = [load(first, () => '/cached'), load(first, () => '/me', await logIn(first))];
      await sessions.until(20, isOk);
      await fault();
      const readiness = json(first, '/_ready');
      await Promise.all([sessions.until(4, isError), pages.until(20, isOk)]);
      expect(await readiness).toEqual({
        status: 'failing',
        checks: { cache: 'failing', database: 'ok', session: 'failing' },
      });
      await repair();
      await sessions.until(20, isOk);
      const [computed, asked] = [await pages.stop(), await sessions.stop()];
      expect(computed.filter((answer) => !isOk(answer))).toEqual([]);
      expect([...computed, ...asked].filter(({ milliseconds }) => milliseconds > PROMPT_MILLISECONDS)).toEqual([]);
      await eventually(async () => expect(await json(first, '/cached')).toEqual(await json(second, '/cached')));
      await eventually(async () => expect(await json(second, '/me', await logIn(first))).toEqual(['clerk']));
    },
  );

  test('after kill -9 under write load, every acknowledged write is there', async () => {
    await killWhileWriting(first, () => second);
  });
});
