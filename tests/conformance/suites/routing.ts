import { Request } from 'partita/http-foundation';
import { loadRoutes, Router, RoutingError } from 'partita/routing';

function match(table, { method, url, headers }) {
  const result = new Router(table).match(Request.create(url, { method, headers }));
  switch (result.kind) {
    case 'found':
      return { params: result.parameters };
    case 'redirect':
      return { redirect: result.url };
    case 'method_not_allowed':
      return { status: 405, allow: result.allowed };
    default:
      return { status: result.kind === 'not_found' ? 404 : 400 };
  }
}

function generate(table, { name, params, type, from = 'http://localhost/' }) {
  // A Request always has a locale, and the cases have no current one.
  const { scheme, host, port, basePath, pathInfo } = Request.create(from);
  const router = new Router(table, { requestStack: { current: { scheme, host, port, basePath, pathInfo } } });
  try {
    return { url: router.generate(name, params, type) };
  } catch (error) {
    if (!(error instanceof RoutingError)) {
      throw error;
    }
    return { error: error.code === 'route_not_found' ? 'not_found' : error.code };
  }
}

export async function run(testCase) {
  const table = await loadRoutes(Array.isArray(testCase.routes) ? {} : testCase.routes);
  return testCase.match ? match(table, testCase.match) : generate(table, testCase.generate);
}
