import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer, request as nodeRequest } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { HttpError, JsonResponse, Request, RequestOptions, Response } from 'partita/http-foundation';
import { runInScope } from 'partita/scope';
import { onTestFinished } from 'vitest';

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'partita-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/**
 * Serves `action` on loopback for one test. Anything but a Response is sent as JSON.
 * `host` can put the handler into an Express app. `settled()` waits for every scope to close.
 */
export async function serve(action, { settings, sessions, host = (handler) => handler } = {}) {
  const options = new RequestOptions(settings);
  const errors = [];
  const exchanges = [];
  const handle = async (request, target) => {
    let response;
    try {
      sessions?.attach(request);
      await request.prepare();
      const result = await action(request);
      response = result instanceof Response ? result : new JsonResponse(result);
      await sessions?.commit(request, response);
    } catch (error) {
      errors.push(error);
      response = new Response(error.message, error instanceof HttpError ? error.status : 500);
    }
    await response.prepare(request).send(target);
  };
  const server = createServer(
    host((message, target) => {
      const exchange = runInScope(() => handle(Request.fromNode(message, target, options), target));
      exchanges.push(
        exchange.catch((error) => {
          errors.push(error);
          return target.headersSent || target.writeHead(500).end();
        }),
      );
    }),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  const url = `http://127.0.0.1:${server.address().port}`;
  return {
    url,
    errors,
    settled: () => Promise.all(exchanges),
    fetch: (path = '/', init = {}) => fetch(url + path, { redirect: 'manual', ...init }),
    post: (body, headers) => fetch(url, { method: 'POST', body, headers }),
    /** A request that is left open, to be written and destroyed by hand. */
    open: (init = {}) => nodeRequest(url, { agent: false, ...init }).on('error', () => {}),
  };
}
