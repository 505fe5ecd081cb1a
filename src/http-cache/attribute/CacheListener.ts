import { createHash } from 'node:crypto';
import { AsEventListener } from '../../event-dispatcher/index.ts';
import { type CacheOptions, HttpError, type Request, Response } from '../../http-foundation/index.ts';
import type { Action, ControllerArgumentsEvent, ExceptionEvent, ResponseEvent } from '../../http-kernel/index.ts';
import type { MaybePromise } from '../../support/index.ts';
import { Directives, withhold } from '../directives.ts';
import { checkTags, parseTags, TAGS_HEADER } from '../tags.ts';
import { Cache, type CacheAttributeOptions } from './Cache.ts';

/** An error page must not take the lifetime of the page that was meant. */
const STATUSES = new Set([200, 203, 204, 206, 300, 301, 302, 304, 307, 308]);

interface Plan {
  readonly policy: CacheOptions;
  readonly vary: readonly string[];
  readonly tags: readonly string[];
  readonly etag: string | undefined;
  readonly lastModified: Date | undefined;
}

/** Leaves the kernel before the action, which an event can do only by throwing. */
class NotModified extends HttpError {
  constructor(readonly response: Response) {
    super(304);
  }
}

function setValidators(response: Response, { etag, lastModified }: Plan): Response {
  if (etag !== undefined && response.etag === undefined) {
    response.setEtag(etag);
  }
  if (lastModified !== undefined && !response.headers.has('last-modified')) {
    response.lastModified = lastModified;
  }
  return response;
}

function setPolicy(response: Response, policy: CacheOptions): void {
  const { headers } = response;
  if (!headers.hasCachePolicy) {
    response.setCache(policy);
  }
  if (headers.has('set-cookie')) {
    withhold(response);
  }
}

/** Carries out `@Cache`. */
export class CacheListener {
  private readonly options = new WeakMap<Action, CacheAttributeOptions | null>();
  private readonly plans = new WeakMap<Request, Plan>();

  /** After the access checks, so that a 304 tells nothing to someone who may not see the page. */
  @AsEventListener({ priority: -128 })
  plan(event: ControllerArgumentsEvent): MaybePromise<void> {
    const options = this.optionsOf(event.action);
    return options !== null && event.request.isMethodCacheable ? this.evaluate(event, options) : undefined;
  }

  @AsEventListener({ priority: 2048 })
  answerNotModified(event: ExceptionEvent): void {
    if (event.error instanceof NotModified) {
      event.response = event.error.response;
    }
  }

  /** Late, to see the cookies that others set; but before the firewall and the session, which have the last word. */
  @AsEventListener({ priority: -900 })
  apply(event: ResponseEvent): void {
    const { request } = event;
    const plan = this.plans.get(request);
    if (plan === undefined || !STATUSES.has(event.response.status)) {
      return;
    }
    const response = setValidators(event.response.clone(), plan);
    setPolicy(response, plan.policy);
    if (plan.vary.length > 0) {
      response.vary = [...new Set([...response.vary, ...plan.vary])];
    }
    if (plan.tags.length > 0 && !Directives.of(response).has('no-store')) {
      response.headers.set(TAGS_HEADER, parseTags([response.headers.get(TAGS_HEADER), plan.tags].join()).join());
    }
    event.response = response;
  }

  /** The redirect to the login page is no more the action's answer than an error page is. */
  @AsEventListener({ priority: 2047 })
  forget({ request }: ExceptionEvent): void {
    this.plans.delete(request);
  }

  private optionsOf(action: Action): CacheAttributeOptions | null {
    let options = this.options.get(action);
    if (options === undefined) {
      const uses = action.attributes(Cache);
      options = uses.length === 0 ? null : (Object.assign({}, ...uses) as CacheAttributeOptions);
      this.options.set(action, options);
    }
    return options;
  }

  private async evaluate(event: ControllerArgumentsEvent, options: CacheAttributeOptions): Promise<void> {
    const { vary = [], tags = [], etag, lastModified, ...policy } = options;
    const { request } = event;
    const values = event.namedArguments as never;
    const version = (await etag?.(values, request)) ?? undefined;
    const plan: Plan = {
      policy,
      vary: [vary].flat(),
      tags: typeof tags === 'function' ? checkTags((await tags(values, request)) ?? []) : tags,
      etag: version === undefined ? undefined : createHash('sha256').update(String(version)).digest('base64url'),
      lastModified: (await lastModified?.(values, request)) ?? undefined,
    };
    this.plans.set(request, plan);
    const response = setValidators(new Response(), plan);
    if (event.isMainRequest && isCurrent(response, request)) {
      throw new NotModified(response);
    }
  }
}

/** With `If-None-Match` a date does not count, and here the action may yet set a tag of its own. */
function isCurrent(response: Response, request: Request): boolean {
  return (response.etag !== undefined || !request.headers.has('if-none-match')) && response.isNotModified(request);
}
