import { hash } from 'node:crypto';
import { readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { createSessionStore, Request, Response, SessionManager, StreamedResponse } from 'partita/http-foundation';
import { runInScope } from 'partita/scope';
import { describe, expect, it } from 'vitest';
import { serve, temporaryFolder } from './serve.ts';

/** A browser with a cookie jar. `visit` handles one request, and gives what the action returns. */
function browser({ dsn = 'memory://', store = createSessionStore(dsn), options, id } = {}) {
  const manager = new SessionManager(store, options);
  const client = {
    id,
    store,
    visit: (action, { url = '/', response = new Response() } = {}) =>
      runInScope(async () => {
        const request = Request.create(url, { cookies: client.id ? { session: client.id } : {} });
        manager.attach(request);
        const result = await action(request.session, request);
        await manager.commit(request, response);
        client.headers = response.prepare(request).headers;
        client.id = response.headers.cookies[0]?.value ?? client.id;
        return result;
      }),
  };
  return client;
}

const readAll = (session) => session.all();

describe('a session', () => {
  it('touches neither the store nor the response until it is used', async () => {
    const client = browser({ store: {}, id: 'a'.repeat(43) });
    expect(await client.visit((session) => session.hasCookie, { response: new Response().setPublic() })).toBe(true);
    expect(client.headers.all()).toEqual({ 'cache-control': 'public', 'content-type': 'text/html; charset=UTF-8' });
  });

  it('gets no cookie from being read', async () => {
    const client = browser();
    expect(await client.visit((session) => session.get('a', 'fallback'))).toBe('fallback');
    expect(client.id).toBeUndefined();
  });

  it('sets one safe cookie, and keeps values between requests', async () => {
    const client = browser();
    await client.visit((session) => ['a', 'b', '__proto__'].forEach((key) => session.set(key, 1)), {
      url: 'https://localhost/',
    });
    expect(client.headers.get('set-cookie')).toMatch(/^session=[\w-]{43}; Path=\/; HttpOnly; Secure; SameSite=Lax$/);
    expect(
      await client.visit((session) => {
        session.remove('a');
        return session.has('a');
      }),
    ).toBe(false);
    expect(client.headers.has('set-cookie')).toBe(false);
    expect(Object.keys(await client.visit(readAll))).toEqual(['b', '__proto__']);
    await client.visit((session) => session.clear());
    expect(await client.visit(readAll)).toEqual({});
  });

  it.each(['a'.repeat(43), '../../secret', '%'])('never adopts the unknown id %s', async (id) => {
    for (const action of [(session) => session.set('a', 1), (session) => session.update('a', () => 1)]) {
      const client = browser({ id });
      await client.visit(action);
      expect(client.id).toMatch(/^(?!a{43})[\w-]{43}$/);
      expect(await browser({ store: client.store, id }).visit(readAll)).toEqual({});
    }
  });

  it.each([
    [{}, 'no-cache, private'],
    [{ sharedMaxAge: 60, maxAge: 60, immutable: true }, 'max-age=0, must-revalidate, private'],
    [{ private: true, maxAge: 60 }, 'max-age=60, private'],
  ])('turns the cache policy %j into "%s"', async (cache, expected) => {
    const client = browser();
    await client.visit((_session, request) => request.duplicate().session.get('a'), {
      response: new Response().setCache(cache),
    });
    expect(client.headers.get('cache-control')).toBe(expected);
  });

  it('says how to get one when there is none', () => {
    expect(() => Request.create('/').session).toThrow(/framework\.session/);
  });
});

describe('session ids', () => {
  it('regenerate() keeps the data, and ends the old id', async () => {
    const client = browser();
    await client.visit((session) => session.set('cart', 1));
    const old = browser(client);
    await client.visit((session) => {
      session.regenerate();
      return session.set('user', 2);
    });
    expect([await client.visit(readAll), await old.visit(readAll)]).toEqual([{ cart: 1, user: 2 }, {}]);
  });

  it('invalidate() removes the data and the cookie', async () => {
    const client = browser();
    await client.visit((session) => session.set('user', 1));
    const old = browser(client);
    expect(
      await client.visit((session) => {
        session.invalidate();
        return session.all();
      }),
    ).toEqual({});
    expect([client.id, await old.visit(readAll)]).toEqual(['', {}]);
  });

  it('a message added after invalidate() lives in a new session', async () => {
    const client = browser();
    await client.visit((session) => session.set('user', 1));
    await client.visit((session) => {
      session.invalidate();
      return session.flashes.add('info', 'Bye');
    });
    expect(await client.visit((session) => Promise.all([session.all(), session.flashes.all()]))).toEqual([
      {},
      { info: ['Bye'] },
    ]);
  });

  it('a slow request does not undo a logout', async () => {
    const client = browser();
    await client.visit((session) => session.set('user', 1));
    const slow = browser(client);
    await slow.visit(async (session) => {
      const user = await session.get('user');
      await client.visit((other) => other.invalidate());
      session.set('user', user);
    });
    expect([slow.headers.has('set-cookie'), await slow.visit(readAll)]).toEqual([false, {}]);
  });
});

describe('flash messages', () => {
  it('stay until they are taken, and then are gone', async () => {
    const client = browser();
    await client.visit(({ flashes }) => ['a', 'a', 'b'].forEach((type, index) => flashes.add(type, index)));
    expect(
      await client.visit(({ flashes }) => Promise.all([flashes.peek('a'), flashes.peekAll(), flashes.has('c')])),
    ).toEqual([[0, 1], { a: [0, 1], b: [2] }, false]);
    expect(await client.visit(({ flashes }) => Promise.all([flashes.get('a'), flashes.get('a')]))).toEqual([
      [0, 1],
      [],
    ]);
    expect(await client.visit(({ flashes }) => flashes.all(['a', 'b']))).toEqual({ a: [], b: [2] });
    expect(await client.visit(({ flashes }) => flashes.all())).toEqual({});
  });

  it('are not lost to a request that has shown an equal one', async () => {
    const client = browser();
    const add = ({ flashes }) => flashes.add('info', 'Saved');
    await client.visit(add);
    await client.visit(({ flashes }) => flashes.all().then(() => client.visit(add)));
    expect(await client.visit(({ flashes }) => flashes.get('info'))).toEqual(['Saved']);
  });
});

describe('concurrent requests', () => {
  it('keep all twenty keys, and count to twenty', async () => {
    const sessions = new SessionManager(createSessionStore(`file://${temporaryFolder()}`));
    const allHaveRead = Promise.withResolvers();
    let readers = 0;
    const server = await serve(
      async ({ session, query }) => {
        if (!query.has('key')) {
          session.set('started', true);
          return session.all();
        }
        await session.all();
        await (++readers === 20 ? allHaveRead.resolve() : allHaveRead.promise);
        const count = await session.update('count', (current = 0) => current + 1);
        session.set(query.get('key'), count);
      },
      { sessions },
    );
    const headers = { cookie: (await server.fetch()).headers.get('set-cookie').split(';')[0] };
    const numbers = Array.from({ length: 20 }, (_, index) => index + 1);
    await Promise.all(numbers.map((number) => server.fetch(`/?key=k${number}`, { headers })));
    const data = await (await server.fetch('/', { headers })).json();
    expect(data.count).toBe(20);
    expect(new Set(numbers.map((number) => data[`k${number}`]))).toEqual(new Set(numbers));
  });

  it('start one session from parallel updates, and keep other writes when an update throws', async () => {
    const client = browser();
    await client.visit(async (session) => {
      await Promise.all([1, 2, 3].map(() => session.update('n', (n = 0) => n + 1)));
      session.set('a', 1);
      await expect(session.update('n', async () => 9)).rejects.toThrow(/Promise/);
    });
    expect(await client.visit(readAll)).toEqual({ n: 3, a: 1 });
  });

  it('save what a streamed response writes, but cannot start a session there', async () => {
    const sessions = new SessionManager(createSessionStore('memory://'));
    const server = await serve(
      ({ session, pathInfo }) => {
        if (pathInfo === '/') {
          session.set('a', 1);
          return session.all();
        }
        return new StreamedResponse(function* () {
          yield 'x';
          session.set('late', 2);
        });
      },
      { sessions },
    );
    const headers = { cookie: (await server.fetch()).headers.get('set-cookie').split(';')[0] };
    await Promise.all([server.fetch('/stream', { headers }), server.fetch('/stream')]);
    await server.settled();
    expect(await (await server.fetch('/', { headers })).json()).toEqual({ a: 1, late: 2 });
    expect(server.errors).toMatchObject([{ code: 'session_closed' }]);
  });
});

describe('the stored format', () => {
  function withFile(text) {
    const folder = temporaryFolder();
    const id = 'a'.repeat(43);
    writeFileSync(join(folder, `${hash('sha256', id)}.json`), text);
    return browser({ dsn: `file://${folder}`, id });
  }

  it('opens version 1', async () => {
    const client = withFile(`{"version":1,"flashes":[{"id":"1","type":"info","message":"Hi"}],"values":{
      "at":{"$type":"date","value":"2024-02-29T00:00:00.000Z"},"big":{"$type":"bigint","value":"9"},
      "bytes":{"$type":"bytes","value":"YQ=="},"map":{"$type":"map","value":[["a",{"$type":"set","value":[1]}]]},
      "list":[{"$type":"undefined"},{"$type":"number","value":"NaN"}],"own":{"$type":"object","value":{"$type":"date"}}}}`);
    expect(await client.visit(readAll)).toEqual({
      at: new Date('2024-02-29'),
      big: 9n,
      bytes: Buffer.from('a'),
      map: new Map([['a', new Set([1])]]),
      list: [undefined, NaN],
      own: { $type: 'date' },
    });
    expect(await client.visit(({ flashes }) => flashes.get('info'))).toEqual(['Hi']);
  });

  it('reads a damaged session as empty, and refuses one from a later release', async () => {
    expect(await withFile('{"version":1,"val').visit(readAll)).toEqual({});
    await expect(withFile('{"version":2}').visit(readAll)).rejects.toThrow(/format 2/);
  });

  it('gives back any data', async () => {
    const key = fc.oneof(fc.string(), fc.constantFrom('$type', 'value', '__proto__'));
    const data = fc.anything({ key, withBigInt: true, withDate: true, withMap: true, withSet: true, maxDepth: 3 });
    const property = fc.asyncProperty(data, async (value) => {
      const client = browser();
      await client.visit((session) => session.set('a', value));
      expect(await client.visit((session) => session.get('a'))).toEqual(value);
    });
    await fc.assert(property, { seed: 1, numRuns: 150 });
  });

  it('refuses at once what would not come back, and names its place', async () => {
    class User {}
    const loop = {};
    loop.self = loop;
    await browser().visit((session) => {
      expect(() => session.set('cart', { owners: [new User()] })).toThrow(
        /"cart\.owners\.0", which is of the type User/,
      );
      expect(() => session.set('loop', loop)).toThrow(/contains itself/);
    });
  });

  it('does not hold the id, and is collected after a later request once it has expired', async () => {
    const folder = temporaryFolder();
    const client = browser({ dsn: `file://${folder}` });
    await client.visit((session) => session.set('a', 1));
    const [name] = readdirSync(folder);
    expect(name + readFileSync(join(folder, name), 'utf8')).not.toContain(client.id);
    utimesSync(join(folder, name), 1, 1);
    await browser({ store: client.store, options: { gcInterval: 0 } }).visit((session) => session.set('b', 1));
    expect(readdirSync(folder)).toContain(name);
    await browser({ store: client.store }).visit((session) => session.set('b', 1));
    expect(readdirSync(folder)).not.toContain(name);
  });
});
