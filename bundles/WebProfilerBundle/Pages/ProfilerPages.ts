import { readFile } from 'node:fs/promises';
import type { ContainerPlan, ServiceLocator } from 'partita/dependency-injection';
import type { ManagerRegistry } from 'partita/doctrine-bundle';
import { JsonResponse, makeDisposition, RedirectResponse, type Request, Response } from 'partita/http-foundation';
import type { Kernel } from 'partita/http-kernel';
import { html, type Html, type Profiler, ProfilerError } from 'partita/profiler';
import { entitiesPage } from './entitiesPage.ts';
import { profilePage } from './profilePage.ts';
import { PROFILER_PATH, renderDocument, rootOf } from './renderDocument.ts';
import { searchPage } from './searchPage.ts';
import { servicesPage } from './servicesPage.ts';
import { icon } from './widgets.ts';

const ASSETS = ['page.css', 'panels.css', 'pictures.css', 'toolbar.js'];
const LOGO = 'M5 10v4M9.7 5v14M14.3 8v9M19 11v2';
const HEADERS = {
  // The pages have no script, so nothing that a request or an import carried can become one.
  'content-security-policy':
    "default-src 'none'; style-src 'self' 'unsafe-inline'; img-src data:; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
  'cache-control': 'no-store',
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
};

function isFromElsewhere({ headers, origin }: Request): boolean {
  const site = headers.get('sec-fetch-site');
  return site === undefined ? headers.get('origin', origin) !== origin : site !== 'same-origin';
}

async function asset(name: string): Promise<Response> {
  const read = (file: string): Promise<string> =>
    readFile(new URL(`../Resources/assets/${file}`, import.meta.url), 'utf8');
  if (name.endsWith('.css')) {
    return new Response(await read(name), 200, { 'content-type': 'text/css' });
  }
  // The style travels in the script, since a page's policy may forbid loading it.
  const script = `((STYLE) => {\n${await read(name)}\n})(${JSON.stringify(await read('toolbar.css'))});`;
  return new Response(script, 200, { 'content-type': 'text/javascript' });
}

/** Answers all below `/_profiler`. It needs no route, template, session or database of the application. */
export class ProfilerPages {
  private plan: Promise<ContainerPlan> | undefined;

  constructor(
    private readonly profiler: Profiler,
    private readonly kernel: Kernel,
    private readonly services: ServiceLocator<ManagerRegistry>,
  ) {}

  async answer(request: Request): Promise<Response> {
    await request.prepare();
    const path = request.pathInfo.slice(PROFILER_PATH.length).replace(/^\/|\/$/g, '');
    const response = await (request.isMethodCacheable ? this.show(path, request) : this.change(path, request));
    response.headers.add(HEADERS);
    return response;
  }

  private async show(path: string, request: Request): Promise<Response> {
    const { query } = request;
    if (ASSETS.includes(path)) {
      return asset(path);
    }
    if (path === '') {
      return this.page(request, 'Requests', searchPage(this.profiler, query, rootOf(request)));
    }
    if (path === 'entities' && this.services.has('doctrine')) {
      return this.page(request, 'Entities', entitiesPage(await this.services.get('doctrine')));
    }
    if (path === 'services') {
      return this.page(request, 'Services', servicesPage(await (this.plan ??= this.compile()), query));
    }
    return this.showProfile(path, request);
  }

  private async showProfile(path: string, request: Request): Promise<Response> {
    const [, name = '', isExport] = /^([\w-]+)(\/export)?$/.exec(path) ?? [];
    const profile = this.profiler.loadProfile(name === 'latest' ? (this.profiler.find()[0]?.token ?? '') : name);
    if (profile === undefined) {
      return this.refuse(
        request,
        404,
        'There is no such profile. Old ones make room for new ones: see web_profiler.storage.',
      );
    }
    if (isExport) {
      return new JsonResponse(profile, 200, {
        'content-disposition': makeDisposition('attachment', `profile-${profile.token}.json`),
      });
    }
    const content = await profilePage(
      { profile, query: request.query, root: rootOf(request) },
      this.profiler.collectors,
    );
    return content === undefined
      ? this.refuse(request, 404, `There is no panel "${request.query.get('panel')}".`)
      : this.page(request, name === 'latest' ? 'Latest' : `${profile.method} ${profile.url}`, content);
  }

  private async change(path: string, request: Request): Promise<Response> {
    if (request.method !== 'POST' || (path !== 'import' && path !== 'clear')) {
      const response = this.refuse(request, 405, `${request.method} is not allowed here.`);
      response.headers.set('allow', path === 'import' || path === 'clear' ? 'POST' : 'GET, HEAD');
      return response;
    }
    if (isFromElsewhere(request)) {
      return this.refuse(request, 403, "Only the profiler's own pages may import or delete profiles.");
    }
    if (path === 'clear') {
      this.profiler.clear();
      return new RedirectResponse(rootOf(request), 303);
    }
    return this.import(request);
  }

  private async import(request: Request): Promise<Response> {
    const file = (await request.files()).get('file');
    if (file === undefined) {
      return this.refuse(request, 400, 'Choose a file that "Export" gave.');
    }
    try {
      this.profiler.checkImportSize(file.size);
      return new RedirectResponse(`${rootOf(request)}/${this.profiler.import(await file.buffer()).token}`, 303);
    } catch (error) {
      if (error instanceof ProfilerError) {
        return this.refuse(request, 400, error.message);
      }
      throw error;
    }
  }

  /** Compiled anew, since the running container has dropped the services that nothing uses. */
  private async compile(): Promise<ContainerPlan> {
    try {
      const builder = await this.kernel.createContainerBuilder();
      builder.options.exposePrivate = true;
      return await builder.compile();
    } catch (error) {
      this.plan = undefined;
      throw error;
    }
  }

  private refuse(request: Request, status: number, message: string): Response {
    return this.page(
      request,
      String(status),
      html`<main class="notice">
        <h1>${status}</h1>
        <p>${message}</p>
      </main>`,
      status,
    );
  }

  private page(request: Request, title: string, content: Html, status = 200): Response {
    const root = rootOf(request);
    const places = {
      Requests: '',
      Latest: '/latest',
      ...(this.services.has('doctrine') && { Entities: '/entities' }),
      Services: '/services',
    };
    const links = Object.entries(places).map(
      ([label, path]) => html`<a href="${root}${path}" aria-current="${String(label === title)}">${label}</a>`,
    );
    const body = html`<header class="top">
        <a class="brand" href="${root}">${icon(LOGO)} Partita <span>profiler</span></a>
        <nav>${links}</nav>
        <span class="muted">${this.kernel.environment} · Node ${process.versions.node}</span>
      </header>
      ${content}`;
    return new Response(renderDocument(title, root, body), status);
  }
}
