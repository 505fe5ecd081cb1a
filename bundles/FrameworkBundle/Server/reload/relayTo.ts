import { createServer, type Server, type Socket } from 'node:net';
import type { Reloader } from './Reloader.ts';

const NOT_RUNNING = [
  'HTTP/1.1 502 Bad Gateway',
  'Content-Type: text/plain; charset=UTF-8',
  'Connection: close',
  '',
  'The application ended before it could answer. The terminal of server:run has its output.\n',
].join('\r\n');

async function relay(client: Socket, reloader: Reloader): Promise<void> {
  const { remoteAddress, remotePort, remoteFamily, localAddress, localPort } = client;
  const application = await reloader.connect({ remoteAddress, remotePort, remoteFamily, localAddress, localPort });
  if (client.destroyed) {
    application?.destroy();
  } else if (application === undefined) {
    client.resume().end(NOT_RUNNING);
  } else {
    client.once('close', () => application.destroy());
    application.once('error', () => client.destroy());
    client.pipe(application).pipe(client);
  }
}

/** A server that passes each connection on byte for byte, and holds it while the application restarts. */
export function relayTo(reloader: Reloader): Server {
  return createServer({ allowHalfOpen: true, noDelay: true }, (client) => {
    client.on('error', () => {});
    // Browsers connect ahead of need, so it is the first byte that dates a request.
    client.once('readable', () => void (client.readableLength === 0 ? client.destroy() : relay(client, reloader)));
  });
}
