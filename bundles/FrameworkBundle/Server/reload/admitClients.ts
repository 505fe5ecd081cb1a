import type { Server } from 'node:http';
import type { Socket } from 'node:net';
import { finished } from 'node:stream/promises';
import type { Addresses, Order, Report } from './messages.ts';

/** Makes the connections that the reloading server relays look like the clients' own. */
export function admitClients(server: Server, report: (message: Report) => void): void {
  const sockets = new Map<number, Socket>();
  const announced = new Map<number, Addresses>();
  const admit = (port: number): void => {
    const [socket, addresses] = [sockets.get(port), announced.get(port)];
    if (socket !== undefined && addresses !== undefined) {
      Object.entries(addresses).forEach(([name, value]) => Object.defineProperty(socket, name, { value }));
      sockets.delete(port);
      announced.delete(port);
      report({ type: 'admitted', port });
    }
  };
  server.on('connection', (socket) => {
    const port = socket.remotePort ?? 0;
    sockets.set(port, socket);
    socket.once('close', () => sockets.get(port) === socket && sockets.delete(port));
    admit(port);
  });
  process.on('message', (order: Order) => {
    if (order.type === 'admit') {
      announced.set(order.port, order.addresses);
      admit(order.port);
    }
  });

  // The sources are checked for each connection, so none may carry a second request.
  server.maxRequestsPerSocket = 1;
  server.prependListener('request', (message, target) => {
    const { socket } = message;
    void Promise.allSettled([finished(message), finished(target)]).then(() => socket.end());
  });
}
