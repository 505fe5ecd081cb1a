import express from 'express';
import * as fc from 'fast-check';
import { Request, RequestOptions, RequestStack } from 'partita/http-foundation';
import { runInScope } from 'partita/scope';
import { describe, expect, it, vi } from 'vitest';
import { serve } from './serve.ts';

const queryOf = (text, limits) => Request.create(`/?${text}`, { options: new RequestOptions({ limits }) }).query;
const badRequest = (pattern) => expect.objectContaining({ status: 400, message: expect.stringMatching(pattern) });

describe('the query', () => {
  it('keeps dots, spaces and unclosed brackets in names', () => {
    expect(queryOf('user.name=a&two+words=b&open[=d').all()).toEqual({
      'user.name': 'a',
      'two words': 'b',
      'open[': 'd',
    });
  });

  it('keeps a long list whole, and refuses one past the limit', () => {
    expect(queryOf('a[]=1&'.repeat(10_000)).getList('a')).toHaveLength(10_000);
    expect(() => queryOf('a[]=1&'.repeat(10_001))).toThrow(badRequest(/more than 10000 fields/));
  });

  it('refuses nesting past 32 levels', () => {
    expect(queryOf(`a${'[b]'.repeat(32)}=1`).has('a')).toBe(true);
    expect(() => queryOf(`a${'[b]'.repeat(33)}=1`)).toThrow(badRequest(/more than 32 levels/));
  });

  it('makes a map, not a huge list, of a large index', () => {
    expect(queryOf('a[999999999]=x&a[]=y').all('a')).toEqual({ 999999999: 'x', 1000000000: 'y' });
  });

  it('refuses escapes that are not UTF-8, naming the field', () => {
    expect(() => queryOf('name=%E0%A4')).toThrow(badRequest(/"name"/));
  });

  it('lets __proto__ and constructor change nothing, even in a copy', () => {
    const query = queryOf('__proto__[admin]=1&constructor[prototype][admin]=1&a[__proto__][admin]=1');
    expect({}.admin).toBeUndefined();
    expect(Object.assign({}, query.all()).admin).toBeUndefined();
    expect(Object.assign({}, query.all('a')).admin).toBeUndefined();
    expect(query.get('toString')).toBeUndefined();
  });

  it('converts values, and answers 400 to one of the wrong shape', () => {
    const query = queryOf('page=3&on=yes&off=0&tags[]=a&tags[]=b&word=x&empty=');
    expect([query.getInt('page'), query.getInt('empty', 1), query.get('none', 'z')]).toEqual([3, 1, 'z']);
    expect([query.getBoolean('on'), query.getBoolean('off', true), query.getBoolean('none')]).toEqual([
      true,
      false,
      false,
    ]);
    expect([query.getList('tags'), query.getList('word'), query.getList('none')]).toEqual([['a', 'b'], ['x'], []]);
    expect(() => query.get('tags')).toThrow(badRequest(/"tags" must be a single value/));
    expect(() => query.getInt('word')).toThrow(badRequest(/whole number/));
    expect(() => query.getBoolean('word')).toThrow(badRequest(/true or false/));
    expect(() => query.all('word')).toThrow(badRequest(/list or a map/));
  });

  it('reads back any nested data that was encoded', async () => {
    const name = fc.stringMatching(/^[a-zé&=%+.][a-z &=%+.]{0,4}$/);
    const { node } = fc.letrec((tie) => ({
      node: fc.oneof(
        { maxDepth: 3 },
        fc.string({ unit: 'grapheme' }),
        fc.array(tie('node'), { minLength: 1, maxLength: 3 }),
        fc.dictionary(name, tie('node'), { minKeys: 1, maxKeys: 3 }),
      ),
    }));
    const property = fc.property(fc.dictionary(name, node, { maxKeys: 4 }), (query) => {
      expect(Request.create('/', { query }).query.all()).toEqual(query);
    });
    await fc.assert(property, { seed: 1, numRuns: 150 });
  });

  it('normalises any query string to one that stays as it is', async () => {
    const pieces = fc.array(fc.constantFrom('a', 'B', '0', '7', '[', ']', '[]', '=', '&', '+', '%z', '%41'), {
      maxLength: 14,
    });
    const property = fc.property(pieces, (parts) => {
      const { queryString, query } = Request.create(`/?${parts.join('')}`);
      expect(Request.create(`/?${queryString}`).queryString).toBe(queryString);
      expect(Request.create(`/?${queryString}`).query.all()).toEqual(query.all());
    });
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

describe('negotiation', () => {
  const withHeaders = (headers) => Request.create('/', { headers });

  it('never chooses what q=0 refuses', () => {
    const request = withHeaders({
      'Accept-Language': 'en;q=0, en-GB, *;q=0.5',
      Accept: 'text/html;q=0, application/json;q=0.1',
    });
    expect(request.languages).toEqual(['en_GB', '*']);
    expect(request.getPreferredLanguage(['en', 'fr'])).toBe('fr');
    expect(request.acceptableContentTypes).toEqual(['application/json']);
    expect(request.getPreferredFormat()).toBe('json');
  });

  it('matches languages in any case and with either separator', () => {
    expect(withHeaders({ 'Accept-Language': 'PT-br' }).getPreferredLanguage(['en', 'pt-BR'])).toBe('pt-BR');
  });

  it('chooses among offered types by wildcards too', () => {
    expect(withHeaders({ Accept: 'text/*' }).negotiate(['application/json', 'text/csv'])).toBe('text/csv');
    expect(withHeaders({ Accept: 'image/png' }).negotiate(['text/csv'])).toBeUndefined();
  });
});

describe('proxies and hosts', () => {
  const behind = (settings, headers, remoteAddress = '10.0.0.1') =>
    Request.create('/a', { headers, remoteAddress, options: new RequestOptions(settings) });

  it.each([
    ['private_ranges', '::ffff:10.0.0.1', '203.0.113.9'],
    ['192.0.2.1, 10.0.0.0/8', '10.0.0.1', '203.0.113.9'],
    ['REMOTE_ADDR', '198.51.100.1', '203.0.113.9'],
    ['private_ranges', '::ffff:198.51.100.1', '198.51.100.1'],
    ['', '10.0.0.1', '10.0.0.1'],
  ])('trusting "%s", takes a request from %s to be from %s', (trustedProxies, peer, client) => {
    expect(behind({ trustedProxies }, { 'X-Forwarded-For': '192.0.2.99, 203.0.113.9' }, peer).clientIp).toBe(client);
  });

  it('is not misled by a quote that the client leaves open', () => {
    const settings = { trustedProxies: '10.0.0.1', trustedHeaders: 'forwarded' };
    expect(behind(settings, { Forwarded: 'for=192.0.2.99;x=", for=203.0.113.9' }).clientIp).toBe('203.0.113.9');
  });

  it('takes a trusted prefix, and refuses one that leads to another site', () => {
    const settings = { trustedProxies: '10.0.0.1', trustedHeaders: ['X-Forwarded-Prefix'] };
    expect(behind(settings, { 'X-Forwarded-Prefix': '/shop/' }).uri).toBe('http://localhost/shop/a');
    expect(behind(settings, { 'X-Forwarded-Prefix': '/shop' }, '10.0.0.2').basePath).toBe('');
    expect(() => behind(settings, { 'X-Forwarded-Prefix': '//example.org' }).basePath).toThrow(
      badRequest(/not a path/),
    );
  });

  it('refuses an untrusted host before routing, and hides it from the error page', () => {
    const request = behind({ trustedHosts: ['^example\\.com$'] }, { Host: 'example.org' });
    expect(() => request.prepare()).toThrow(badRequest(/"example.org" is not one of the trusted hosts/));
    expect(request.duplicate().host).toBe('');
  });

  it.each([
    [{ trustedProxies: ['10.0.0.0/40'] }, /CIDR range.*10\.0\.0\.0\/40/],
    [{ trustedHeaders: ['x-forwarded-fro'] }, /Did you mean "x-forwarded-for"/],
    [{ trustedHosts: ['*.example.com'] }, /must be a regular expression/],
    [{ limits: { body: -1 } }, /limit "body"/],
  ])('explains the bad option %j', (settings, message) => {
    expect(() => new RequestOptions(settings)).toThrow(message);
  });
});

describe('the method', () => {
  const options = new RequestOptions({ methodOverride: true });

  it('waits for the body only when it is a posted form', async () => {
    expect(Request.create('/', { json: { _method: 'PUT' }, options }).prepare()).toBeUndefined();
    const request = Request.create('/?_method=PUT', { form: { _method: 'delete' }, options });
    await request.prepare();
    expect([request.method, request.realMethod, request.duplicate().method]).toEqual(['DELETE', 'POST', 'DELETE']);
  });

  it('refuses an override that is not a method', async () => {
    await expect(Request.create('/', { form: { _method: 'a b' }, options }).prepare()).rejects.toEqual(
      badRequest(/"a b"/),
    );
  });
});

describe('a duplicate', () => {
  it('has its own attributes, query and headers, and shares the body', async () => {
    const request = Request.create('/a?x=1', {
      json: [1],
      headers: { A: '1', B: '2' },
      attributes: { _locale: 'de', _format: 'xml', id: 1 },
    });
    const copy = request.duplicate({
      attributes: { id: 2 },
      query: { y: [2] },
      method: 'get',
      headers: { A: undefined },
    });
    expect([copy.method, copy.locale, copy.format, copy.attributes.all()]).toEqual(['GET', 'de', 'xml', { id: 2 }]);
    expect([copy.query.all(), copy.headers.has('a'), copy.headers.get('b')]).toEqual([{ y: ['2'] }, false, '2']);
    expect([request.query.all(), request.headers.get('a'), request.attributes.get('id')]).toEqual([{ x: '1' }, '1', 1]);
    expect(await copy.json()).toBe(await request.json());
  });

  it('takes the locale and the format of a route that matches it later', () => {
    const copy = Request.create('/', { attributes: { _locale: 'de', _format: 'xml' } }).duplicate({ attributes: {} });
    copy.attributes.add({ _locale: 'fr', _format: 'json' });
    expect([copy.locale, copy.format]).toEqual(['fr', 'json']);
  });
});

describe('over a socket', () => {
  it('knows the path that Express mounts it under, and leaves the rest encoded', async () => {
    const server = await serve(
      ({ basePath, pathInfo, requestUri, clientIp, cookies }) => [
        basePath,
        pathInfo,
        requestUri,
        clientIp,
        cookies.all(),
      ],
      {
        host: (handler) => express().use('/shop', handler),
      },
    );
    const response = await server.fetch('/shop/a%2Fb?z=1&a=2', { headers: { cookie: 'a=caf%C3%A9; b=%; a=second' } });
    expect(await response.json()).toEqual([
      '/shop',
      '/a%2Fb',
      '/shop/a%2Fb?z=1&a=2',
      '127.0.0.1',
      { a: 'café', b: '%' },
    ]);
  });

  it('aborts the signal when the client leaves, and not after a whole response', async () => {
    const signals = [];
    const server = await serve((request) => {
      signals.push(request.signal);
      return request.pathInfo === '/'
        ? new Promise((resolve) => request.signal.addEventListener('abort', resolve))
        : {};
    });
    await server.fetch('/whole');
    const client = server.open().end();
    await vi.waitUntil(() => signals.length === 2, { interval: 2 });
    client.destroy();
    await server.settled();
    expect(signals.map(({ aborted }) => aborted)).toEqual([false, true]);
  });
});

describe('RequestStack', () => {
  it('keeps concurrent sub-requests apart', async () => {
    const stack = new RequestStack();
    const look = () => [stack.current, stack.parent, stack.main].map((request) => request?.pathInfo);
    const within = (path, work) => stack.run(Request.create(path), () => new Promise(setImmediate).then(work));
    const seen = await runInScope(() =>
      within('/main', () => Promise.all([within('/a', () => within('/deep', look)), within('/b', look), look()])),
    );
    expect(seen).toEqual([
      ['/deep', '/a', '/main'],
      ['/b', '/main', '/main'],
      ['/main', undefined, '/main'],
    ]);
    expect(stack.current).toBeUndefined();
    expect(() => stack.session).toThrow(/no session outside a request/);
  });
});
