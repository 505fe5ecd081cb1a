import compression from 'compression';
import express from 'express';
import helmet from 'helmet';
import {
  JsonResponse,
  MethodNotAllowedHttpError,
  RedirectResponse,
  Request,
  Response,
  TooManyRequestsHttpError,
  UnauthorizedHttpError,
} from 'partita/http-foundation';
import { describe, expect, it } from 'vitest';
import { serve } from './serve.ts';

describe('sending', () => {
  it('gives the length in bytes, a type and a private cache policy', async () => {
    const server = await serve(({ pathInfo }) =>
      pathInfo === '/' ? new Response('é€') : new JsonResponse({ a: 1 }, 201),
    );
    const [page, json] = [await server.fetch(), await server.fetch('/json')];
    expect(Object.fromEntries(page.headers)).toMatchObject({
      'content-length': '5',
      'content-type': 'text/html; charset=UTF-8',
      'cache-control': 'no-cache, private',
    });
    expect([json.status, json.headers.get('content-type'), await json.json()]).toEqual([
      201,
      'application/json',
      { a: 1 },
    ]);
  });

  it('answers HEAD with the length of the body, and 204 with none', async () => {
    const server = await serve(({ query }) => new Response('four', query.getInt('status', 200)));
    expect((await server.fetch('/', { method: 'HEAD' })).headers.get('content-length')).toBe('4');
    const { headers } = await server.fetch('/?status=204');
    expect([headers.get('content-length'), headers.get('content-type')]).toEqual([null, null]);
  });

  it('corrects a Content-Length that a listener has made wrong', async () => {
    const server = await serve(() =>
      Object.assign(new Response('a', 200, { 'Content-Length': 1 }), { content: 'longer' }),
    );
    expect(await (await server.fetch()).text()).toBe('longer');
  });

  it('keeps the headers of Express middleware, and is compressed by it', async () => {
    const own = (_request, response, next) => {
      response.cookie('theirs', '1').vary('Origin').set('Cache-Control', 'no-store');
      next();
    };
    const action = () => {
      const response = new Response('x'.repeat(5000), 200, { Vary: 'Accept' });
      response.headers.setCookie('ours', '2');
      return response;
    };
    const server = await serve(action, { host: (handler) => express().use(helmet(), compression(), own, handler) });
    const response = await server.fetch('/', { headers: { 'accept-encoding': 'gzip' } });
    expect(Object.fromEntries(response.headers)).toMatchObject({
      'content-encoding': 'gzip',
      'x-frame-options': 'SAMEORIGIN',
      'cache-control': 'no-store',
      vary: 'Origin, Accept, Accept-Encoding',
    });
    expect(response.headers.getSetCookie()).toEqual(['theirs=1; Path=/', 'ours=2; Path=/; HttpOnly; SameSite=Lax']);
    expect(await response.text()).toHaveLength(5000);
  });

  it.each([
    ['json', 'application/json'],
    ['csv', 'text/csv; charset=UTF-8'],
    ['unheard-of', 'text/html; charset=UTF-8'],
  ])('gives the format %s the type %s', (format, type) => {
    const request = Request.create('/', { attributes: { _format: format } });
    expect(new Response().prepare(request).headers.get('content-type')).toBe(type);
  });
});

describe('headers', () => {
  it.each([
    ['a value', (response) => response.headers.set('X-Name', 'a\r\nSet-Cookie: b=c')],
    ['an added value', (response) => response.headers.append('X-Name', ['a', 'b\nc'])],
    ['a name', (response) => response.headers.set('X\r\nY', 'a')],
    ['a cache directive', (response) => response.headers.setCacheDirective('private', 'a\nb')],
    ['an ETag', (response) => response.setEtag('a\nb')],
    ['the name of a cookie', (response) => response.headers.setCookie('a\nb', 'c')],
    ['the path of a cookie', (response) => response.headers.setCookie('a', 'c', { path: '/\nb' })],
  ])('refuse a line break in %s', (_name, write) => {
    expect(() => write(new Response())).toThrow(expect.objectContaining({ code: 'invalid_argument' }));
  });

  it('make cookies secure on HTTPS, and keep the last of one name and path', () => {
    const response = new Response();
    response.headers.setCookie('a', 'old');
    response.headers.setCookie('a', 'x;\né', { maxAge: 60 });
    response.headers.setCookie('a', 'other', { path: '/b', secure: false, httpOnly: false, sameSite: 'strict' });
    response.headers.clearCookie('gone');
    expect(response.prepare(Request.create('https://localhost/')).headers.getAll('Set-Cookie')).toEqual([
      'a=x%3B%0A%C3%A9; Max-Age=60; Path=/; HttpOnly; Secure; SameSite=Lax',
      'a=other; Path=/b; SameSite=Strict',
      'gone=; Max-Age=0; Path=/; Expires=Thu, 01 Jan 1970 00:00:00 GMT; HttpOnly; Secure; SameSite=Lax',
    ]);
  });

  it('refuse a cookie that a browser would drop', () => {
    expect(() => new Response().headers.setCookie('a', 'x'.repeat(4096))).toThrow(/4096 bytes/);
  });

  it('belong to one clone alone', () => {
    const original = new JsonResponse({}, 200, { A: '1' }).setPublic();
    const copy = original.clone().setPrivate();
    copy.headers.append('A', '2');
    expect(copy).toBeInstanceOf(JsonResponse);
    expect(original.headers.all()).toEqual({ a: '1', 'cache-control': 'public', 'content-type': 'application/json' });
  });
});

describe('caching', () => {
  it('writes the stale directives, and suggests an option for a misspelt one', () => {
    const response = new Response().setCache({ sharedMaxAge: 5, staleWhileRevalidate: 6, staleIfError: 7 });
    expect(response.headers.get('cache-control')).toBe(
      'public, s-maxage=5, stale-if-error=7, stale-while-revalidate=6',
    );
    expect(() => response.setCache({ max_age: 1 })).toThrow(/Did you mean "maxAge"/);
  });

  it('works out the lifetime from Expires, Date and Age', () => {
    const dated = { Date: 'Wed, 10 Mar 2021 10:00:00 GMT', Expires: 'Wed Mar 10 10:01:00 2021', Age: 20 };
    expect(new Response('', 200, dated)).toMatchObject({ maxAge: 60, ttl: 40, isFresh: true });
    expect(new Response('', 200, dated).expire().isFresh).toBe(false);
    expect(new Response('', 200, { Expires: '0' }).maxAge).toBe(0);
  });
});

describe('the kinds of response', () => {
  it('encodes in a redirect what a URL cannot hold, and nothing twice', () => {
    expect(new RedirectResponse('/\\café%20x\r\nA: b?q=€#top').targetUrl).toBe(
      '/%5Ccaf%C3%A9%20x%0D%0AA:%20b?q=%E2%82%AC#top',
    );
  });

  it.each([
    [() => new RedirectResponse(''), /needs a URL/],
    [() => new RedirectResponse('/', 200), /not the status of a redirect/],
    [() => new Response('', 42), /100 to 599/],
    [() => new Response({ a: 1 }), /use a JsonResponse/],
    [() => new JsonResponse(Promise.resolve()), /Await it/],
    [() => new JsonResponse({ a: 1n }), /BigInt/],
  ])('explains mistake %#', (make, message) => {
    expect(make).toThrow(message);
  });

  it('gives errors the headers that their status needs', () => {
    expect(new MethodNotAllowedHttpError(['get', 'POST'])).toMatchObject({
      status: 405,
      message: 'Method Not Allowed',
      headers: { Allow: 'GET, POST' },
    });
    expect(new UnauthorizedHttpError('Bearer').headers).toEqual({ 'WWW-Authenticate': 'Bearer' });
    expect(new TooManyRequestsHttpError(1.2).headers).toEqual({ 'Retry-After': '2' });
  });
});
