import { AsyncLocalStorage } from 'node:async_hooks';
import { createServer, IncomingMessage, type RequestListener, type Server, ServerResponse } from 'node:http';
import { bindServer, type ListenOptions } from './bindServer.ts';
import { Drain } from './Drain.ts';

export interface RunningServer {
  /** `http://127.0.0.1:8000` */
  readonly url: string;
  readonly server: Server;
  /** Stops accepting, waits for running requests and their terminate listeners up to the deadline, and disconnects. */
  close(): Promise<void>;
}

/** In seconds. */
export interface ConnectionTimeouts {
  readonly keepAlive: number;
  /** For a whole request to arrive; 0 for no limit. */
  readonly receive: number;
}

/** An Express application, in Node's own types, so that using the framework needs none of Express's. */
type Express = RequestListener & { request: object; response: object };

const MAX_HEADER_SECONDS = 60;

/** Express sets the prototype of each request and response, which is slow unless it is that one already. */
function serverFor(app: Express, { keepAlive, receive }: ConnectionTimeouts): Server {
  class AppRequest extends IncomingMessage {}
  class AppResponse<Message extends IncomingMessage> extends ServerResponse<Message> {}
  app.request = Object.setPrototypeOf(AppRequest.prototype, app.request);
  app.response = Object.setPrototypeOf(AppResponse.prototype, app.response);
  const options = {
    IncomingMessage: AppRequest,
    ServerResponse: AppResponse,
    keepAliveTimeout: Math.ceil(keepAlive * 1000),
    requestTimeout: Math.ceil(receive * 1000),
    headersTimeout: Math.ceil(Math.min(receive || Infinity, MAX_HEADER_SECONDS) * 1000),
    connectionsCheckingInterval: Math.ceil(Math.min(receive || Infinity, MAX_HEADER_SECONDS) * 100),
  };
  return createServer(options, app).on('connection', (socket) => {
    // The keep-alive timer would else begin in the last request's scope, and keep all its entities while the client idles.
    socket.setTimeout = AsyncLocalStorage.bind(socket.setTimeout);
    // A socket remembers its peer once it has been asked, and cannot find out after it has closed.
    void socket.remoteAddress;
  });
}

export async function listen(
  app: Express,
  options: ListenOptions,
  timeouts: ConnectionTimeouts,
  stop: (drain: Drain) => Promise<void>,
): Promise<RunningServer> {
  const server = serverFor(app, timeouts);
  const drain = new Drain(server);
  const url = options.acceptedAt ?? (await bindServer(server, options));
  if (options.acceptedAt !== undefined) {
    // This is when Node begins to track connections, and to time them out.
    server.emit('listening');
  }
  let closing: Promise<void> | undefined;
  return {
    url,
    server,
    close: () => (closing ??= stop(drain)),
  };
}
