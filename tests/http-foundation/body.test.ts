import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import express from 'express';
import { Request, UploadedFile } from 'partita/http-foundation';
import { describe, expect, it, vi } from 'vitest';
import { serve, temporaryFolder } from './serve.ts';

const JSON_TYPE = { 'content-type': 'application/json' };
const MULTIPART = { 'content-type': 'multipart/form-data; boundary=b' };
const PNG = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNkYPhfDwAChwGA60e6kgAAAABJRU5ErkJggg==',
  'base64',
);

const answerOf = async (pending) => pending.then(async (response) => [response.status, await response.text()]);
const filePart = (name, filename) =>
  `--b\r\nContent-Disposition: form-data; name="${name}"; filename="${filename}"\r\nContent-Type: application/octet-stream\r\n\r\n`;

function formOf(...entries) {
  const form = new FormData();
  entries.forEach((entry) => form.append(...entry));
  return form;
}

describe('a JSON body', () => {
  const read = (body, headers) => Request.create('/', { body, headers: { ...JSON_TYPE, ...headers } }).json();

  it.each([
    ['a byte order mark', '\ufeff"é"', {}],
    ['UTF-16', Buffer.from('\ufeff"é"', 'utf16le'), {}],
    ['Latin-1', Buffer.from('"é"', 'latin1'), { 'content-type': 'application/json; charset=ISO-8859-1' }],
    ['gzip', gzipSync('"é"'), { 'content-encoding': 'gzip' }],
  ])('is read with %s', async (_name, body, headers) => {
    expect(await read(body, headers)).toBe('é');
  });

  it.each([
    [400, /not valid JSON/, '{"a":', {}],
    [400, /it is empty/, '', {}],
    [400, /not valid utf-8/, Buffer.from('"é"', 'latin1'), {}],
    [400, /more than 32 levels/, '['.repeat(33) + ']'.repeat(33), {}],
    [400, /more than 32 levels/, '['.repeat(100_000) + ']'.repeat(100_000), {}],
    [400, /not valid gzip/, '{}', { 'content-encoding': 'gzip' }],
    [413, /2097152 bytes/, gzipSync(' '.repeat(3_000_000)), { 'content-encoding': 'gzip' }],
    [415, /"rot13"/, '{}', { 'content-encoding': 'rot13' }],
    [415, /"klingon"/, '{}', { 'content-type': 'application/json; charset=klingon' }],
  ])('is a %i that says %s', async (status, message, body, headers) => {
    await expect(read(body, headers)).rejects.toMatchObject({ status, message: expect.stringMatching(message) });
  });

  it('cannot set the prototype of what it is assigned to', async () => {
    const data = await read('{"__proto__":{"admin":true},"a":[{"__proto__":{"admin":true}}]}');
    expect([Object.assign({}, data).admin, Object.assign({}, data.a[0]).admin]).toEqual([undefined, undefined]);
  });

  it('reads as a payload just as a form does', async () => {
    for (const init of [{ json: { age: 7, ok: true } }, { form: { age: 7, ok: true } }]) {
      const payload = await Request.create('/', init).payload();
      expect([payload.getInt('age'), payload.getBoolean('ok')]).toEqual([7, true]);
    }
    await expect(Request.create('/', { json: [1] }).payload()).rejects.toThrow(/must be an object/);
  });
});

describe('a body on a socket', () => {
  it('is refused one byte past the limit, and before it has all arrived', async () => {
    const server = await serve((request) => request.text(), { settings: { limits: { body: 10 } } });
    expect(await answerOf(server.post('x'.repeat(10)))).toEqual([200, '"xxxxxxxxxx"']);
    expect(await answerOf(server.post('x'.repeat(11)))).toEqual([413, expect.stringContaining('10 bytes')]);
    const endless = server.open({ method: 'POST' });
    endless.write('x'.repeat(11));
    expect((await once(endless, 'response'))[0].statusCode).toBe(413);
  });

  it('fails when the client leaves halfway', async () => {
    let hasStarted = false;
    const server = await serve((request) => {
      hasStarted = true;
      return request.text();
    });
    const client = server.open({ method: 'POST', headers: { 'content-length': 10 } });
    client.write('half');
    await vi.waitUntil(() => hasStarted, { interval: 2 });
    client.destroy();
    await server.settled();
    expect(server.errors).toMatchObject([{ status: 400 }]);
  });

  it('streams past the limit, once', async () => {
    const server = await serve(
      async (request) => [await text(request.stream()), await request.text().catch(({ code }) => code)],
      {
        settings: { limits: { body: 2 } },
      },
    );
    expect(await (await server.post('long')).json()).toEqual(['long', 'body_consumed']);
  });

  it.each([
    ['no parser', []],
    ['parsers', [express.json(), express.urlencoded()]],
    ['extended parsers', [express.json(), express.urlencoded({ extended: true })]],
    ['a raw parser', [express.raw({ type: '*/*' })]],
    ['a text parser', [express.text({ type: '*/*' })]],
  ])('reads the same behind Express with %s', async (_name, parsers) => {
    const server = await serve(async (request) => (await request.payload()).all(), {
      host: (handler) => express().use(...parsers, handler),
    });
    const data = { a: { b: 'é' }, list: ['1', '2'], one: ['x'] };
    const form = new URLSearchParams('a[b]=é&list[]=1&list[]=2&one[]=x');
    const zipped = server.post(gzipSync(JSON.stringify(data)), { ...JSON_TYPE, 'content-encoding': 'gzip' });
    expect(await (await zipped).json()).toEqual(data);
    expect(await (await server.post(form)).json()).toEqual(data);
  });
});

describe('uploads', () => {
  async function serveUploads(action = (request) => request.files(), limits = {}) {
    const uploadDir = temporaryFolder();
    const server = await serve(action, { settings: { uploadDir, limits, methodOverride: true } });
    return {
      ...server,
      onDisk: () => readdirSync(uploadDir),
      leftOver: () => server.settled().then(() => readdirSync(uploadDir)),
    };
  }

  it('are nested like fields, and removed after the request', async () => {
    const server = await serveUploads(async (request) => {
      const files = (await request.files()).getList('post');
      const details = files.map(async (file) => [file.clientName, file.size, String(await file.buffer())]);
      return [request.method, (await request.form()).all('post'), await Promise.all(details), server.onDisk().length];
    });
    const form = formOf(
      ['_method', 'PUT'],
      ['post[títle]', 'Größe'],
      ['post[files][]', new Blob(['one']), '../résumé.txt'],
      ['post[files][]', new Blob([]), 'empty.txt'],
    );
    expect(await (await server.post(form)).json()).toEqual([
      'PUT',
      { títle: 'Größe' },
      [
        ['résumé.txt', 3, 'one'],
        ['empty.txt', 0, ''],
      ],
      2,
    ]);
    expect(await server.leftOver()).toEqual([]);
  });

  it('stay when they are moved, under a name that suits their content', async () => {
    const kept = temporaryFolder();
    const server = await serveUploads(async (request) => (await request.files()).get('photo').move(join(kept, 'new')));
    const path = await (await server.post(formOf(['photo', new Blob([PNG]), 'photo.html']))).json();
    expect(await server.leftOver()).toEqual([]);
    expect(path).toMatch(/new\/[\da-f-]{36}\.png$/);
    expect(readFileSync(path)).toEqual(PNG);
    await expect(new UploadedFile(path).move(kept, '../out.png')).rejects.toThrow(/no folder/);
  });

  it('leave out a file input that was left empty', async () => {
    const server = await serveUploads(async (request) => (await request.files()).has('photo'));
    expect(await answerOf(server.post(`${filePart('photo', '')}\r\n--b--\r\n`, MULTIPART))).toEqual([200, 'false']);
  });

  it('may be larger than the body limit, up to their own', async () => {
    const server = await serveUploads(async (request) => (await request.files()).get('a').size, {
      body: 20,
      upload: 300_000,
    });
    expect(await answerOf(server.post(formOf(['a', new Blob([Buffer.alloc(300_000)])])))).toEqual([200, '300000']);
  });

  it.each([
    [413, /upload is larger than the limit of 100 bytes/, formOf(['a', new Blob(['x'.repeat(101)])])],
    [413, /upload is larger/, formOf(['a', new Blob(['x'.repeat(60)])], ['b', new Blob(['x'.repeat(60)])])],
    [413, /upload is larger/, formOf(['a', new Blob([Buffer.alloc(500_000)])])],
    [413, /fields of the form/, formOf(['a', new Blob(['x'])], ['b', 'x'.repeat(201)])],
    [400, /more than 3 fields/, formOf(['a', new Blob(['x'])], ['b', ''], ['c', ''], ['d', ''])],
    [400, /levels deep/, formOf(['a[b][c][d]', new Blob(['x'])])],
    [400, /malformed/, `${filePart('a', 'a.txt')}cut short`, MULTIPART],
    [400, /malformed/, '--b\r\nnot a header\r\n\r\nx\r\n--b--', MULTIPART],
    [400, /malformed/, 'x', { 'content-type': 'multipart/form-data' }],
  ])('are a %i that says %s, and leave nothing behind', async (status, message, body, headers) => {
    const server = await serveUploads(undefined, { upload: 100, body: 200, fields: 3, depth: 2 });
    expect(await answerOf(server.post(body, headers))).toEqual([status, expect.stringMatching(message)]);
    expect(await server.leftOver()).toEqual([]);
  });

  it('reach the disk while they arrive, and go when the client leaves', async () => {
    const server = await serveUploads();
    const client = server.open({ method: 'POST', headers: MULTIPART });
    client.write(filePart('a', 'a.bin') + 'x'.repeat(1000));
    await vi.waitUntil(() => server.onDisk().length === 1, { interval: 2 });
    client.destroy();
    expect(await server.leftOver()).toEqual([]);
    expect(server.errors).toMatchObject([{ status: 400 }]);
  });
});
