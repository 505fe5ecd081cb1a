import type { Request, Response } from '../../http-foundation/index.ts';
import type { HttpKernel, HttpKernelInterface } from '../../http-kernel/index.ts';
import type { LoggerInterface } from '../../logger/index.ts';
import { runInScope, Scope } from '../../scope/index.ts';
import type { Esi } from '../fragments/Esi.ts';
import { keyOf, keyOfUrl } from '../store/keys.ts';
import type { ResponseStore } from '../store/ResponseStore.ts';
import { TAGS_HEADER } from '../tags.ts';
import type { Answer } from './Answer.ts';
import { answerPurge } from './answerPurge.ts';
import { Application } from './Application.ts';
import type { GatewayOptions } from './GatewayOptions.ts';
import { PageAssembly } from './PageAssembly.ts';
import { Responder } from './Responder.ts';
import { wishesOf } from './Wishes.ts';

/** A shared cache in front of the kernel, by RFC 9111. */
export class Gateway implements HttpKernelInterface {
  private readonly application: Application;
  private readonly responder: Responder;

  constructor(
    kernel: HttpKernelInterface,
    private readonly errors: HttpKernel,
    private readonly store: ResponseStore,
    private readonly esi: Esi,
    private readonly options: GatewayOptions,
    private readonly logger: LoggerInterface,
  ) {
    this.application = new Application(kernel, esi);
    this.responder = new Responder(this.application, store, options, logger);
  }

  async handle(request: Request): Promise<Response> {
    if (Scope.current === undefined) {
      return runInScope(() => this.handle(request));
    }
    try {
      const answer = await this.answer(request);
      if (answer.parts !== null) {
        await this.assemble(request, answer);
      }
      return this.finish(request, answer);
    } catch (error) {
      return (await this.errors.handleError(request, error)).prepare(request);
    }
  }

  private answer(request: Request): Promise<Answer> {
    const { realMethod, headers } = request;
    if (realMethod !== 'GET' && realMethod !== 'HEAD') {
      return this.answerOtherMethod(request);
    }
    // These are for the origin to judge (section 4.3.2).
    if (headers.has('if-match') || headers.has('if-unmodified-since')) {
      return this.application.pass(request).then((answer) => ({ ...answer, trace: 'fwd=bypass' }));
    }
    return this.responder.respond(request, wishesOf(request, this.options));
  }

  private async answerOtherMethod(request: Request): Promise<Answer> {
    if (request.realMethod === 'PURGE') {
      const response = await answerPurge(request, this.store, this.options.purgeToken);
      return { response: response.prepare(request), parts: null, trace: 'detail=purge' };
    }
    const key = keyOf(request);
    const answer = await this.application.pass(request);
    if (answer.response.status < 400 && !request.isMethodSafe) {
      await Promise.all(
        [...new Set([key, ...keysNamedBy(answer.response, request)])].map((each) => this.store.purge(each)),
      );
    }
    return { ...answer, trace: 'fwd=method' };
  }

  private async assemble(request: Request, answer: Answer): Promise<void> {
    const wishes = { ...wishesOf(request, this.options), onlyIfCached: false };
    const respond = (fragment: Request): Promise<Answer> => this.responder.respond(this.esi.vouchFor(fragment), wishes);
    const assembly = new PageAssembly(request, respond, this.logger);
    await assembly.assemble(answer);
    if (this.options.trace) {
      answer.response.headers.set('fragment-cache-status', assembly.traces.join(', ').replace(/[^ -~]/g, '?'));
    }
  }

  private finish(request: Request, { response, trace }: Answer): Response {
    const { headers } = request;
    response.headers.remove(TAGS_HEADER);
    if (this.options.trace) {
      response.headers.append('cache-status', `Partita; ${trace}`);
    }
    const isConditional = headers.has('if-none-match') ? response.etag !== undefined : headers.has('if-modified-since');
    if (isConditional && response.status === 200 && request.realMethod !== 'POST') {
      response.isNotModified(request);
    }
    return request.realMethod === 'HEAD' ? response.prepare(request) : response;
  }
}

/** Section 4.4: a response can end other URLs too, but only those of its own origin. */
function keysNamedBy({ headers }: Response, request: Request): string[] {
  const base = URL.parse(request.origin + request.requestUri);
  return ['location', 'content-location']
    .flatMap((name) => headers.getAll(name))
    .map((target) => URL.parse(target, base?.href))
    .flatMap((url) => (url !== null && url.origin === base?.origin ? [keyOfUrl(url)] : []));
}
