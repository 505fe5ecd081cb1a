import { createHmac, timingSafeEqual } from 'node:crypto';
import type { Request } from '../../http-foundation/index.ts';
import { isPlainObject } from '../../support/index.ts';
import { HttpCacheError } from '../HttpCacheError.ts';

type Values = Readonly<Record<string, unknown>>;

/** A controller, or a URL of this application. */
export type FragmentTarget =
  | { readonly controller: string; readonly attributes: Values; readonly query: Values }
  | { readonly uri: string };

/** Part of what is signed. A release that changes the format changes the number. */
const PURPOSE = 'partita.fragment.1';
const SHORTEST_SECRET = 16;

function isData(value: unknown): boolean {
  if (Array.isArray(value) || isPlainObject(value)) {
    return Object.values(value).every(isData);
  }
  return value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
}

/** Also where the fragment is rendered inline, so that a template that works in development works behind a cache. */
export function checkTarget(target: FragmentTarget): void {
  const values = 'uri' in target ? [] : [...Object.entries(target.attributes), ...Object.entries(target.query)];
  const [name] = values.find(([, value]) => !isData(value)) ?? [];
  if (name !== undefined && 'controller' in target) {
    throw new HttpCacheError(
      'invalid_fragment',
      `The value "${name}" for ${target.controller} cannot travel in a URL. ` +
        'Pass text, numbers, booleans, lists and hashes: for an entity, its id.',
    );
  }
}

/** The path and the query of a URL, which must be this application's. */
export function localUri(uri: string, { origin, basePath }: Request): string {
  const url = URL.parse(uri, `${origin}${basePath}/`);
  if (
    url?.origin !== new URL(origin).origin ||
    !`${url.pathname}/`.startsWith(`${basePath}/`) ||
    url.pathname.startsWith('//')
  ) {
    throw new HttpCacheError(
      'invalid_fragment',
      `Cannot embed ${uri}: it is not a URL of this application. Use path() or controller().`,
    );
  }
  return url.pathname + url.search;
}

/** Writes and reads `<path>/<attributes>/<signature>?<query>`. The signature also covers the host. */
export class FragmentUrls {
  /** @param isPublic Whether clients can ask for these URLs, and not only the gateway. */
  constructor(
    private readonly secret: string,
    readonly path: string,
    readonly isPublic: boolean,
    private readonly debug: boolean,
  ) {}

  generate(target: FragmentTarget, request: Request): string {
    if ('uri' in target) {
      return localUri(target.uri, request);
    }
    const attributes = { _locale: request.locale, _format: request.format, ...target.attributes };
    const payload = Buffer.from(JSON.stringify({ ...attributes, _controller: target.controller })).toString(
      'base64url',
    );
    const fragment = request.duplicate({ query: target.query });
    const query = fragment.rawQueryString && `?${fragment.rawQueryString}`;
    return `${request.basePath}${this.path}/${payload}/${this.sign(payload, fragment)}${query}`;
  }

  /** The attributes in the URL of a request, or undefined when this application did not sign it. */
  read(request: Request): Values | undefined {
    const [payload = '', signature = '', extra] = request.pathInfo.slice(this.path.length + 1).split('/');
    const [given, expected] = [Buffer.from(signature), Buffer.from(this.sign(payload, request))];
    const isSigned = extra === undefined && given.length === expected.length && timingSafeEqual(given, expected);
    return isSigned ? (JSON.parse(Buffer.from(payload, 'base64url').toString()) as Values) : undefined;
  }

  /** The query is signed in its sorted form, because caches reorder it. */
  private sign(payload: string, { host, queryString }: Request): string {
    const { secret } = this;
    if (this.isPublic && !this.debug && (secret.length < SHORTEST_SECRET || secret.startsWith('not-a-secret'))) {
      throw new HttpCacheError(
        'weak_secret',
        'Whoever guesses the secret can run any controller through a fragment URL. ' +
          `Set APP_SECRET to at least ${SHORTEST_SECRET} random characters.`,
      );
    }
    return createHmac('sha256', secret).update([PURPOSE, host, payload, queryString].join('\n')).digest('base64url');
  }
}
