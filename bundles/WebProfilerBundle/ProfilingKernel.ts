import { type Request, Response } from 'partita/http-foundation';
import type { ExceptionEvent, HttpKernel, HttpKernelInterface } from 'partita/http-kernel';
import type { LoggerInterface } from 'partita/logger';
import { html, type Profile, type Profiler, type Recorder, type Recording } from 'partita/profiler';
import { Scope } from 'partita/scope';
import type { MaybePromise } from 'partita/support';
import { PROFILER_PATH, renderDocument, rootOf } from './Pages/renderDocument.ts';
import type { ProfilerPages } from './Pages/ProfilerPages.ts';
import { addToolbar, isNavigation } from './Toolbar/addToolbar.ts';

export interface ProfilingOptions {
  readonly toolbar: boolean;
  readonly interceptRedirects: boolean;
  readonly onlyExceptions: boolean;
}

/** A page in place of a redirect, with the same cookies. */
function intercept(redirect: Response, request: Request): Response {
  const target = redirect.headers.get('location') ?? '';
  const isWebAddress = /^https?:$/.test(URL.parse(target, 'http://localhost')?.protocol ?? '');
  const body = html`<main class="notice">
    <h1>${redirect.status} ${redirect.statusText}</h1>
    <p>This request redirects to ${isWebAddress ? html`<a href="${target}">${target}</a>` : target}.</p>
    <p class="muted">It stopped here because web_profiler.intercept_redirects is on.</p>
  </main>`;
  const page = new Response(renderDocument('Redirect', rootOf(request), body), 200, { 'cache-control': 'no-store' });
  page.headers.append('set-cookie', redirect.headers.getAll('set-cookie'));
  return page.prepare(request);
}

function isForProfiler({ pathInfo }: Request): boolean {
  return `${pathInfo}/`.startsWith(`${PROFILER_PATH}/`);
}

/** Stands around the kernel: it profiles each request, and answers `/_profiler` before any listener can. */
export class ProfilingKernel implements HttpKernelInterface {
  constructor(
    private readonly inner: HttpKernelInterface,
    private readonly errors: HttpKernel,
    private readonly recorder: Recorder,
    private readonly profiler: Profiler,
    private readonly pages: () => MaybePromise<ProfilerPages>,
    private readonly logger: LoggerInterface,
    private readonly options: ProfilingOptions,
  ) {}

  async handle(request: Request): Promise<Response> {
    if (isForProfiler(request)) {
      const page = (await this.pages())
        .answer(request)
        .catch((error: unknown) => this.errors.handleError(request, error));
      return (await page).prepare(request);
    }
    return this.profile(request, () => this.inner.handle(request));
  }

  /** An error of Express middleware is answered without a call of `handle`, so its profile starts here. */
  profileFailure(event: ExceptionEvent): MaybePromise<void> {
    const { request, error } = event;
    if (Scope.current === undefined || this.recorder.current !== undefined || isForProfiler(request)) {
      return undefined;
    }
    const answer = async (): Promise<Response> => (await this.errors.handleError(request, error)).prepare(request);
    return this.profile(request, answer).then((response) => void (event.response = response));
  }

  private async profile(request: Request, answer: () => MaybePromise<Response>): Promise<Response> {
    const recording = Scope.current && this.recorder.start(request);
    if (recording === undefined) {
      return answer();
    }
    const kept: { profile?: Profile | undefined } = {};
    // The first cleanup runs last, and so sees what the others do, such as sending mail.
    Scope.current!.onClose(() => kept.profile && recording.hasLateEntries && this.save(recording, kept.profile));
    const response = await this.recorder.run(recording, async () => answer());
    kept.profile =
      this.options.onlyExceptions && recording.errors.length === 0 ? undefined : await this.save(recording);
    return kept.profile === undefined ? response : this.mark(response, request, kept.profile);
  }

  private async save(recording: Recording, earlier?: Profile): Promise<Profile | undefined> {
    try {
      return await this.profiler.save(recording, earlier);
    } catch (error) {
      this.logger.warn('The profile of this request could not be stored (web_profiler.storage.path).', { error });
      return undefined;
    }
  }

  private mark(original: Response, request: Request, profile: Profile): Response {
    const { toolbar, interceptRedirects } = this.options;
    const wantsPage = isNavigation(request) && request.headers.get('accept', '').includes('text/html');
    // A copy, since an action may return one response object to everybody.
    const response =
      interceptRedirects && original.isRedirect && wantsPage ? intercept(original, request) : original.clone();
    const origin = URL.parse(profile.url)?.origin ?? '';
    response.headers.add({
      'x-debug-token': profile.token,
      'x-debug-token-link': `${origin}${rootOf(request)}/${profile.token}`,
    });
    if (toolbar) {
      addToolbar(response, request, profile, this.profiler.collectors);
    }
    return response;
  }
}
