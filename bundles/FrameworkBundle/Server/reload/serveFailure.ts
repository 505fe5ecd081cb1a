import { createServer, type Server } from 'node:http';
import { ServiceLocator } from 'partita/dependency-injection';
import { Request } from 'partita/http-foundation';
import { bindServer, ErrorRenderer } from 'partita/http-kernel';
import { PartitaError } from 'partita/support';

/** Answers every request with the debug page of an error that keeps the application from starting. */
export async function serveFailure(error: unknown): Promise<Server> {
  console.error(error instanceof PartitaError ? error.message : error);
  const renderer = new ErrorRenderer(true, new ServiceLocator(new Map()), console);
  const server = createServer(async (message, target) => {
    const request = Request.fromNode(message, target);
    await (await renderer.render(error, request)).prepare(request).send(target);
  });
  await bindServer(server, { port: 0 });
  return server;
}
