import type { Response } from '../../http-foundation/index.ts';
import { Directives } from '../directives.ts';

/** They describe the page without its fragments. */
export function removeValidators({ headers }: Response): void {
  headers.remove('etag');
  headers.remove('last-modified');
}

function browserLifetime(response: Response): number {
  return Math.max((Directives.of(response).seconds('max-age') ?? 0) - response.age, 0);
}

/** Gives a whole page no longer a life, and no wider a public, than any of its parts. A failed part is undefined. */
export function limitPolicy(page: Response, fragments: ReadonlyArray<Response | undefined>): void {
  const { headers } = page;
  const parts = [page, ...fragments].filter((part) => part !== undefined);
  const policies = parts.map((part) => Directives.of(part));
  const anyHas = (...names: string[]): boolean => policies.some((policy) => policy.has(...names));
  const isPrivate = anyHas('private') || parts.some((part) => part.headers.has('set-cookie'));
  const isPublic = policies.every((policy) => policy.has('public'));
  const maxAge = Math.min(...parts.map(browserLifetime));
  const sharedMaxAge = Math.min(...parts.map((part) => part.ttl ?? 0));
  const vary = new Map(parts.flatMap((part) => part.vary).map((name) => [name.toLowerCase(), name]));

  removeValidators(page);
  ['expires', 'age', 'date'].forEach((name) => headers.remove(name));
  if (vary.size > 0) {
    page.vary = [...vary.values()];
  }
  if (anyHas('no-store')) {
    headers.set('cache-control', 'no-store, private');
  } else if (anyHas('no-cache') || fragments.includes(undefined)) {
    headers.set('cache-control', 'no-cache, private');
  } else if (isPrivate || !isPublic) {
    headers.set('cache-control', `max-age=${maxAge}, must-revalidate, private`);
  } else {
    headers.set('cache-control', `max-age=${maxAge}, s-maxage=${sharedMaxAge}, public`);
  }
}
