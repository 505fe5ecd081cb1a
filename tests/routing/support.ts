import { Request, RequestStack } from 'partita/http-foundation';
import { loadRoutes, Router } from 'partita/routing';
import { runInScope } from 'partita/scope';

/** A router for routes given as data, with `match` by URL and `generateAt`, which generates during a request. */
export async function routerFor(definitions, options = {}) {
  const requestStack = new RequestStack();
  // Through JSON, as routes come from the cache.
  const table = JSON.parse(JSON.stringify(await loadRoutes(definitions)));
  const router = new Router(table, { requestStack, ...options });
  return {
    router,
    match: (url, init) => router.match(Request.create(url, init)),
    generate: (...rest) => router.generate(...rest),
    generateAt: (request, ...rest) => runInScope(() => requestStack.run(request, () => router.generate(...rest))),
  };
}
