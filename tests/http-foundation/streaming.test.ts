import { once } from 'node:events';
import { createReadStream, existsSync, mkdirSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import compression from 'compression';
import express from 'express';
import { EventStreamResponse, FileResponse, StreamedResponse } from 'partita/http-foundation';
import { describe, expect, it, vi } from 'vitest';
import { serve, temporaryFolder } from './serve.ts';

const compressed = { host: (handler) => express().use(compression({ threshold: 0 }), handler) };
const readerOf = (response) => response.body.pipeThrough(new TextDecoderStream()).getReader();

describe('StreamedResponse', () => {
  it('stops producing while the client does not read, and cleans up when it leaves', async () => {
    let produced = 0;
    let isClosed = false;
    function* chunks() {
      try {
        for (const chunk = Buffer.alloc(1 << 18); produced < 1000; produced++) {
          yield chunk;
        }
      } finally {
        isClosed = true;
      }
    }
    const server = await serve(() => new StreamedResponse(chunks));
    const client = server.open().end();
    await once(client, 'response');
    await sleep(50);
    client.destroy();
    await server.settled();
    await vi.waitUntil(() => isClosed, { interval: 2 });
    expect(produced).toBeLessThan(200);
    expect(server.errors).toEqual([]);
  });

  it('delivers each chunk at once behind compression, and a long body whole', async () => {
    const seen = Promise.withResolvers();
    const server = await serve(
      () =>
        new StreamedResponse(async function* () {
          yield 'first';
          await seen.promise;
          yield* Array(30).fill('x'.repeat(50_000));
        }),
      compressed,
    );
    const response = await server.fetch('/', { headers: { 'accept-encoding': 'gzip' } });
    const reader = readerOf(response);
    expect([response.headers.get('content-encoding'), (await reader.read()).value]).toEqual(['gzip', 'first']);
    seen.resolve();
    let length = 0;
    for (let step = await reader.read(); !step.done; step = await reader.read()) {
      length += step.value.length;
    }
    expect(length).toBe(1_500_000);
  });

  it('sends nothing when the source fails at once, so that an error page can follow', async () => {
    const missing = join(temporaryFolder(), 'missing');
    const server = await serve(async () => {
      const response = new StreamedResponse(createReadStream(missing));
      await sleep(5);
      return response;
    });
    expect((await server.fetch()).status).toBe(500);
    expect(server.errors).toMatchObject([{ code: 'ENOENT' }]);
  });

  it('cuts the connection when the source fails later', async () => {
    const server = await serve(() => new StreamedResponse(['a', 7]));
    await expect(server.fetch().then((response) => response.text())).rejects.toThrow(TypeError);
    expect(server.errors[0].message).toMatch(/gave a number/);
  });

  it('destroys an idle stream when the client leaves, and one that HEAD does not need', async () => {
    const streams = [new PassThrough(), new PassThrough()];
    const server = await serve(({ method }) => new StreamedResponse(streams[Number(method === 'HEAD')]));
    streams[0].write('a');
    const client = server.open().end();
    await once(client, 'response');
    client.destroy();
    await server.fetch('/', { method: 'HEAD' });
    await server.settled();
    expect(streams.map(({ destroyed }) => destroyed)).toEqual([true, true]);
    expect(server.errors).toEqual([]);
  });
});

describe('EventStreamResponse', () => {
  it('keeps the lines of a text inside its event', async () => {
    const events = ['a\r\nevent: b\rc', { event: 'tick', id: 7, retry: 50, data: { n: 1 } }, { event: 'ping' }];
    expect(await new EventStreamResponse(events).text()).toBe(
      'data: a\ndata: event: b\ndata: c\n\nevent: tick\nid: 7\nretry: 50\ndata: {"n":1}\n\nevent: ping\ndata: \n\n',
    );
    await expect(new EventStreamResponse([{ id: '1\ndata: x' }]).text()).rejects.toThrow(/line break/);
    await expect(new EventStreamResponse([{ price: 1 }]).text()).rejects.toThrow(/no "price"/);
  });

  it('opens before the first event, beats while it is quiet, and ends when the client leaves', async () => {
    let given;
    const events = (signal) => {
      given = signal;
      return new PassThrough({ objectMode: true });
    };
    const server = await serve(() => new EventStreamResponse(events, { heartbeat: 0.01 }), compressed);
    const response = await server.fetch();
    const reader = readerOf(response);
    expect(response.headers.get('content-type')).toBe('text/event-stream; charset=UTF-8');
    expect((await reader.read()).value).toMatch(/^(:\n\n)+$/);
    await reader.cancel();
    await server.settled();
    expect([given.aborted, server.errors]).toEqual([true, []]);
  });
});

describe('FileResponse', () => {
  function alphabet() {
    const file = join(temporaryFolder(), 'abc.txt');
    writeFileSync(file, 'abcdefghijklmnopqrstuvwxyz');
    return file;
  }

  it.each([
    ['bytes=2-4', 206, 'bytes 2-4/26', 'cde'],
    ['bytes=-2', 206, 'bytes 24-25/26', 'yz'],
    ['bytes=0-1,5-6', 206, 'bytes 0-1/26', 'ab'],
    ['bytes=-100', 200, null, 'abcdefghijklmnopqrstuvwxyz'],
    ['bytes=a-b', 200, null, 'abcdefghijklmnopqrstuvwxyz'],
    ['bytes=30-40', 416, 'bytes */26', ''],
  ])('answers %s with %i, even behind compression', async (range, ...expected) => {
    const file = alphabet();
    const server = await serve(() => new FileResponse(file), compressed);
    const response = await server.fetch('/', { headers: { range } });
    expect([response.status, response.headers.get('content-range'), await response.text()]).toEqual(expected);
  });

  it('describes the file, and answers 304 until it changes', async () => {
    const file = alphabet();
    const server = await serve(() => new FileResponse(file, { filename: 'Größe.txt' }));
    const { headers } = await server.fetch('/', { method: 'HEAD' });
    expect(Object.fromEntries(headers)).toMatchObject({
      'content-length': '26',
      'content-type': 'text/plain; charset=UTF-8',
      'cache-control': 'private, must-revalidate',
      'content-disposition': "attachment; filename=Gr__e.txt; filename*=utf-8''Gr%C3%B6%C3%9Fe.txt",
    });
    const again = () => server.fetch('/', { headers: { 'if-none-match': headers.get('etag') } });
    expect((await again()).status).toBe(304);
    writeFileSync(file, '');
    expect(await again().then(async (response) => [response.status, await response.text()])).toEqual([200, '']);
  });

  it('ignores a range that depends on a weak tag', async () => {
    const file = alphabet();
    const server = await serve(() => new FileResponse(file).setEtag('a', true));
    expect((await server.fetch('/', { headers: { range: 'bytes=0-1', 'if-range': 'W/"a"' } })).status).toBe(200);
  });

  it.each(['../abc.txt', 'link.txt', 'missing.txt', '.', 'a\0b'])('finds no %j under its root', (path) => {
    const file = alphabet();
    const root = join(file, '../public');
    mkdirSync(root);
    symlinkSync(file, join(root, 'link.txt'));
    expect(() => new FileResponse(path, { root })).toThrow(
      expect.objectContaining({ status: 404, message: 'There is no such file.' }),
    );
    expect(new FileResponse('abc.txt', { root: join(root, '..') }).path).toBe(file);
  });

  it('deletes the file after sending when asked', async () => {
    const file = alphabet();
    const server = await serve(() => new FileResponse(file, { deleteAfterSend: true }));
    expect(await (await server.fetch()).text()).toHaveLength(26);
    await server.settled();
    expect(existsSync(file)).toBe(false);
  });

  it('fails when the file has shrunk', async () => {
    const response = new FileResponse(alphabet());
    truncateSync(response.path, 3);
    await expect(response.text()).rejects.toThrow(/became shorter/);
  });
});
