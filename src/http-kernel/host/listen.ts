import { once } from 'node:events';
import { createServer, IncomingMessage, type Server, ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Express } from 'express';
import { KernelError } from '../KernelError.ts';

export interface ListenOptions {
  /** By default `PORT`, or 8000. With 0, any free port. */
  port?: number | string | undefined;
  /** By default `HOST`, or 127.0.0.1. */
  host?: string | undefined;
}

export interface RunningServer {
  /** `http://127.0.0.1:8000` */
  readonly url: string;
  readonly server: Server;
  /** Stops accepting, waits for running requests and their terminate listeners up to the deadline, and disconnects. */
  close(): Promise<void>;
}

interface Draining {
  idle(): Promise<void>;
  readonly seconds: number;
}

const FIXES: Partial<Record<string, string>> = {
  EADDRINUSE: 'another program is using that port. Stop it, or choose another with PORT.',
  EACCES: 'this user may not use that port. Choose one from 1024 up with PORT.',
  EADDRNOTAVAIL: 'this machine has no such address. Correct HOST.',
  ENOTFOUND: 'there is no such host. Correct HOST.',
};

/** Express sets the prototype of each request and response, which is slow unless it is that one already. */
function serverFor(app: Express): Server {
  class AppRequest extends IncomingMessage {}
  class AppResponse<Message extends IncomingMessage> extends ServerResponse<Message> {}
  app.request = Object.setPrototypeOf(AppRequest.prototype, app.request);
  app.response = Object.setPrototypeOf(AppResponse.prototype, app.response);
  return createServer({ IncomingMessage: AppRequest, ServerResponse: AppResponse }, app);
}

async function drain(server: Server, { idle, seconds }: Draining): Promise<void> {
  const closed = new Promise((resolve) => server.close(resolve));
  const deadline = Promise.withResolvers<void>();
  const timer = setTimeout(deadline.resolve, seconds * 1000);
  // A kept-alive connection becomes idle only when its response has ended.
  const sweeper = setInterval(() => server.closeIdleConnections(), 20);
  await Promise.race([closed.then(idle), deadline.promise]);
  clearTimeout(timer);
  clearInterval(sweeper);
  server.closeAllConnections();
  await closed;
}

export async function listen(
  app: Express,
  { port = 8000, host = '127.0.0.1' }: ListenOptions,
  draining: Draining,
): Promise<RunningServer> {
  if (!/^\d{1,5}$/.test(String(port)) || Number(port) > 65_535) {
    throw new KernelError('invalid_kernel', `"${port}" is not a port. Set PORT to a number from 0 to 65535.`);
  }
  const server = serverFor(app).listen(Number(port), host);
  try {
    await once(server, 'listening');
  } catch (cause) {
    const { code = '', message } = cause as NodeJS.ErrnoException;
    throw new KernelError('invalid_kernel', `Cannot listen on ${host}:${port}: ${FIXES[code] ?? message}`, { cause });
  }
  let closing: Promise<void> | undefined;
  return {
    url: `http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    server,
    close: () => (closing ??= drain(server, draining)),
  };
}
