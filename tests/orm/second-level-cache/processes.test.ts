import { fork } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Cache } from 'partita/cache';
import { runInScope } from 'partita/scope';
import { describe, expect, it, onTestFinished } from 'vitest';
import { isInstalled, startServer } from '../../cache/ownServer.ts';
import { PLATFORMS } from '../../support/databases.ts';
import { serverUrl } from '../../support/servers.ts';
import { attempt, createRandom, look, prepareChanges, VIEWS } from './operations.ts';
import { boardName, rename, useForum } from './useForum.ts';

const SEED = Number(process.env.TEST_SEED ?? 1);
const ROUNDS = Number(process.env.TEST_ROUNDS ?? 8);
const redis = await serverUrl('redis');

function temporaryFile() {
  const path = join(tmpdir(), `partita-outages-${randomUUID()}`);
  onTestFinished(() => rmSync(path, { force: true }));
  return path;
}

async function startProcess(...input) {
  const options = { execArgv: ['--import', 'partita/register'], serialization: 'advanced' } as const;
  const child = fork(join(import.meta.dirname, 'otherProcess.ts'), input, options as any);
  onTestFinished(() => void child.kill());
  await once(child, 'message');
  const waiting = [undefined];
  child.on('message', ({ id, result, error }: any) =>
    error ? waiting[id].reject(error) : waiting[id].resolve(result),
  );
  return (task) =>
    new Promise<any>((resolve, reject) => child.send({ id: waiting.push({ resolve, reject }) - 1, task }));
}

describe('the second-level cache on Redis', () => {
  const forum = useForum(process.env.TEST_PLATFORM ?? PLATFORMS[1] ?? 'sqlite');
  const { request, cost, another, orm } = forum;

  it.skipIf(!redis)(
    'is right in two processes that write and read at the same time',
    async () => {
      const namespace = `test-${randomUUID()}`;
      const pool = new Cache(redis, { namespace });
      onTestFinished(() => pool.clear().then(() => pool[Symbol.asyncDispose]()));
      const outageFile = temporaryFile();
      const other = await startProcess(orm.database.url, redis, namespace, outageFile, String(SEED + 100));
      const [em, random] = [another({ pool, outageFile }), createRandom(SEED)];
      const read = (manager) => Array.fromAsync(Object.values(VIEWS), (view) => look(manager, view));
      const write = () => runInScope(() => attempt(async () => (await prepareChanges(em, random))()));
      let writes = 0;
      for (let round = 0; round < ROUNDS || (await other('statistics')).hits < ROUNDS; round++) {
        expect(round).toBeLessThan(ROUNDS + 100);
        // A reader may meet a reference whose row has just been deleted.
        const readers = [attempt(() => read(em)), other('read').catch(() => undefined)];
        const lasted = await Promise.all([write(), other('write'), write().then(write), other('write')]);
        writes += lasted.filter(Boolean).length;
        const [actual, here, there] = await Promise.all([read(orm.em), read(em), other('read'), ...readers]);
        expect({ round, here, there }).toEqual({ round, here: actual, there: actual });
      }
      expect(writes).toBeGreaterThan(ROUNDS);
    },
    600_000,
  );

  it.skipIf(!isInstalled('redis'))('serves no old row from a server that was frozen during a write', async () => {
    const server = await startServer('redis');
    onTestFinished(server.stop);
    await using pool = new Cache(`${server.url}?timeout=0.3&retry_after=0.05`);
    await using readerPool = new Cache(`${server.url}?timeout=5`);
    const outageFile = temporaryFile();
    const [writer, reader] = [another({ pool, outageFile }), another({ pool: readerPool, outageFile })];
    await request(boardName, reader);
    expect(await cost(boardName, reader)).toBe(0);
    await server.freeze();
    await request(rename('new'), writer);
    server.thaw();
    expect([await request(boardName, reader), await request(boardName, writer)]).toEqual(['new', 'new']);
  });
});
