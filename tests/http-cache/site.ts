import { Request, Response } from 'partita/http-foundation';
import { TwigBundle } from 'partita/twig-bundle';
import { afterAll, afterEach, beforeAll, beforeEach, vi } from 'vitest';
import { createProject } from '../support/project.ts';

const FILES = {
  'config/routing.yml': `
    decorated: { resource: ../app/Controller/Decorated.ts, type: attribute }
    any: { path: '/{path<.*>}', controller: 'App\\Controller\\Scripted::answer' }`,
  'app/Controller/Scripted.ts': `
    import type { Request } from 'partita/http-foundation';
    export class Scripted {
      scripts = new Map<string, (request: Request) => unknown>();
      answer(request: Request, path: string) {
        return this.scripts.get(path)!(request);
      }
    }`,
  'app/Controller/Decorated.ts': `
    import { Cache } from 'partita/http-cache';
    import { NotFoundHttpError, type Request, Response } from 'partita/http-foundation';
    import { Route } from 'partita/routing';

    @Cache({ sharedMaxAge: 60, vary: 'Accept-Language' })
    export class Decorated {
      runs = 0;

      @Route('/posts/{id}')
      @Cache({
        maxAge: 5,
        tags: ({ id }: { id: number }) => ['posts', 'post-' + id],
        etag: ({ id }: { id: number }) => 'version "é" ' + id,
        lastModified: async () => new Date('2024-01-01T00:00:00.500Z'),
      })
      show(id: number, request: Request) {
        this.runs++;
        const response = new Response('post ' + id);
        switch (request.query.get('do')) {
          case 'fail': throw new NotFoundHttpError();
          case 'private': return response.setPrivate();
          case 'cookie': response.headers.setCookie('a', 'b'); break;
          case 'session': request.session.set('a', 'b');
        }
        return response;
      }
    }`,
};

/** One kernel for the tests around the call, with actions that each test scripts and a clock that it moves. */
export function useSite(framework, { security, ...options } = {}) {
  const config = {
    framework: {
      logger: { terminal: 'silent' },
      session: { dsn: 'memory://' },
      cache: { app: 'memory://' },
      ...framework,
    },
  };
  let count = 0;
  const site = {
    boot: (more) =>
      site.project.boot({
        bundles: [new TwigBundle()],
        env: { APP_SECRET: 'a secret for the tests' },
        ...options,
        ...more,
      }),

    /** Adds an action at a new path. `calls` are the requests that have reached it. */
    page(script, path = `p${++count}`) {
      const page = { url: `/${path}`, calls: [], script, get: (headers, init) => site.get(page.url, headers, init) };
      site.scripts.set(path, (request) => page.script(request, page.calls.push(request)));
      return page;
    },

    /** A page whose body counts its calls. */
    counter: (policy, headers = {}, status = 200) =>
      site.page(
        (_, call) => new Response(String(call), status, { ...(policy && { 'cache-control': policy }), ...headers }),
      ),

    template: (source, policy, context = {}, headers = {}) =>
      site.page(async () => {
        const html = await site.twig.createTemplate(source, 'page.html.twig').render(context);
        return new Response(html, 200, { 'cache-control': policy, ...headers });
      }),

    async get(url, headers, init) {
      const requestOptions = await site.kernel.container.get('request_options');
      const response = await site.kernel.handle(Request.create(url, { headers, options: requestOptions, ...init }));
      const all = response.headers.all();
      return { status: response.status, headers: all, text: await response.text(), trace: all['cache-status'] };
    },

    wait: (seconds) => vi.setSystemTime(Date.now() + seconds * 1000),
  };
  beforeAll(async () => {
    site.project = createProject(
      { ...FILES, 'config/config.yml': JSON.stringify({ ...config, security }) },
      { keep: true },
    );
    site.kernel = await site.boot();
    const { container } = site.kernel;
    site.scripts = (await container.get('App\\Controller\\Scripted')).scripts;
    site.decorated = await container.get('App\\Controller\\Decorated');
    site.twig = await container.get('twig');
    site.cache = await container.get('http_cache');
  });
  let now = Math.ceil(Date.now() / 1000) * 1000;
  beforeEach(() => void vi.useFakeTimers({ toFake: ['Date'], now }));
  afterEach(() => {
    now = Date.now() + 1000;
    vi.useRealTimers();
  });
  afterAll(() => site.project.remove());
  return site;
}

/** The bodies that a page gives to requests with these headers, one after another. */
export async function bodies(page, ...headerSets) {
  const texts = [];
  for (const headers of headerSets) {
    texts.push((await page.get(headers)).text);
  }
  return texts.join(' ');
}

/** Holds a page's next answers back until the function is called. */
export function hold(page) {
  const { promise, resolve } = Promise.withResolvers();
  const { script } = page;
  page.script = (...values) => promise.then(() => script(...values));
  return resolve;
}

export const settle = () => new Promise((resolve) => setTimeout(resolve, 5));
