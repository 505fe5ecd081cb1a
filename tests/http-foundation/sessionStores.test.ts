import { fork } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, readdirSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createSessionStore } from 'partita/http-foundation';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { serverUrl } from '../support/servers.ts';
import { temporaryFolder } from './serve.ts';

const redisUrl = await serverUrl('redis');
const increment = (text) => String(Number(text) + 1);
const newKey = () => randomBytes(32).toString('hex');

function open(dsn) {
  const store = createSessionStore(dsn);
  const key = newKey();
  onTestFinished(async () => {
    await store.destroy(key, 60);
    await store[Symbol.asyncDispose]?.();
  });
  return { store, key, dsn };
}

const DSNS = {
  memory: () => 'memory://',
  file: () => `file://${temporaryFolder()}/sessions`,
  redis: () => `${redisUrl}?prefix=test-${crypto.randomUUID()}:`,
};

for (const [name, dsnOf] of Object.entries(DSNS)) {
  describe.skipIf(name === 'redis' && !redisUrl)(`the ${name} session store`, () => {
    it('creates, changes and destroys a session', async () => {
      const { store, key } = open(dsnOf());
      await store.create(key, 'é😀', 60);
      expect(await store.modify(key, (text) => `${text}!`, 60)).toBe(true);
      expect(await store.read(key, 60)).toBe('é😀!');
      expect(await store.destroy(key, 60)).toBe('é😀!');
      expect(await store.read(key, 60)).toBeUndefined();
    });

    it('never creates a session by changing it', async () => {
      const { store, key } = open(dsnOf());
      expect(await store.modify(key, () => 'new', 60)).toBe(false);
      expect([await store.read(key, 60), await store.destroy(key, 60)]).toEqual([undefined, undefined]);
    });

    it('loses no concurrent change, and goes on after one that throws', async () => {
      const { store, key } = open(dsnOf());
      await store.create(key, '0', 60);
      const changes = [() => JSON.parse('{'), ...Array(20).fill(increment)];
      const results = await Promise.allSettled(changes.map((change) => store.modify(key, change, 60)));
      expect(results[0].reason).toBeInstanceOf(SyntaxError);
      expect(await store.read(key, 60)).toBe('20');
    });

    it('forgets a session after its lifetime', async () => {
      const { store, key } = open(dsnOf());
      await store.create(key, 'a', 0.01);
      await sleep(25);
      expect([await store.read(key, 0.01), await store.modify(key, increment, 0.01)]).toEqual([undefined, false]);
      expect(await store.collectGarbage?.(0.01)).toBe(name === 'redis' ? undefined : 1);
    });

    it('starts the lifetime anew at each read', async () => {
      const { store, key } = open(dsnOf());
      if (name === 'redis') {
        await store.create(key, 'a', 60);
        await store.read(key, 0.01);
        await sleep(25);
        expect(await store.read(key, 60)).toBeUndefined();
        return;
      }
      await store.create(key, 'a', 60);
      vi.useFakeTimers({ toFake: ['Date'] });
      onTestFinished(() => vi.useRealTimers());
      for (let round = 0; round < 3; round++) {
        vi.advanceTimersByTime(40_000);
        expect(await store.read(key, 60)).toBe('a');
      }
      expect(await store.collectGarbage(60)).toBe(0);
    });

    // A memory store belongs to one process.
    if (name === 'memory') {
      return;
    }

    it('loses no change that another process makes meanwhile', async () => {
      const { store, key, dsn } = open(dsnOf());
      await store.create(key, '0', 60);
      const child = fork(join(import.meta.dirname, 'fixtures/countInSession.ts'), [dsn, key], {
        execArgv: ['--import', 'partita/register'],
      });
      await once(child, 'message');
      child.send('go');
      let own = 0;
      for (; child.connected; own++) {
        await store.modify(key, increment, 60);
        await sleep(1);
      }
      expect(await store.read(key, 60)).toBe(String(40 + own));
    });
  });
}

describe('session files', () => {
  it('are readable by their owner alone, and collected without touching other files', async () => {
    const folder = join(temporaryFolder(), 'sessions');
    const { store, key } = open(`file://${folder}`);
    await store.create(key, 'a', 60);
    expect([folder, join(folder, `${key}.json`)].map((path) => statSync(path).mode & 0o777)).toEqual([0o700, 0o600]);
    for (const name of ['notes.json', `${newKey()}.json`, `${newKey()}.json.tmp`]) {
      writeFileSync(join(folder, name), '');
      utimesSync(join(folder, name), 1, 1);
    }
    expect(await store.collectGarbage(60)).toBe(1);
    expect(readdirSync(folder).sort()).toEqual([`${key}.json`, 'notes.json']);
  });

  it('outlive the lock of a process that was killed', async () => {
    const folder = temporaryFolder();
    const { store, key } = open(`file://${folder}`);
    await store.create(key, '1', 60);
    mkdirSync(join(folder, `${key}.json.lock`));
    utimesSync(join(folder, `${key}.json.lock`), 1, 1);
    expect(await store.modify(key, increment, 60)).toBe(true);
  });
});

describe.skipIf(!redisUrl)('a Redis outage', () => {
  it('fails requests promptly, and ends without a restart', async () => {
    const target = new URL(redisUrl);
    const sockets = [];
    let isUp = true;
    const relay = createServer((client) => {
      if (!isUp) {
        client.destroy();
        return;
      }
      const server = connect(Number(target.port), target.hostname);
      sockets.push(
        client.on('error', () => {}),
        server.on('error', () => {}),
      );
      client.pipe(server).pipe(client);
    });
    await once(relay.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void relay.close());
    const { store, key } = open(DSNS.redis().replace(target.host, `127.0.0.1:${relay.address().port}`));
    await store.create(key, 'kept', 60);
    isUp = false;
    sockets.forEach((socket) => socket.destroy());
    for (let attempt = 0; attempt < 2; attempt++) {
      await expect(store.read(key, 60)).rejects.toThrow(/session store at 127\.0\.0\.1:\d+ failed/);
    }
    isUp = true;
    expect(await store.read(key, 60)).toBe('kept');
  });
});

describe('a session DSN', () => {
  it.each(['mysql://user:secret@localhost', 'redis://:secret@localhost/one', 'redis://:secret@localhost?prefx=a', ''])(
    'like "%s" is refused without showing its password',
    (dsn) => {
      expect(() => createSessionStore(dsn)).toThrow(/^The session DSN (?!.*secret)/);
    },
  );
});
