import type { ServerResponse } from 'node:http';
import { Socket } from 'node:net';

const queues = new WeakMap<Socket, Set<ServerResponse>>();

function close(target: ServerResponse): void {
  if (!target.destroyed) {
    // A response closes only through a socket of its own.
    target.assignSocket(new Socket().destroy());
  }
}

/** For a pipelined response that waits for its turn. Node 22 never tells it that the client has left. */
export function closeWithConnection(target: ServerResponse, connection: Socket): void {
  if (connection.destroyed) {
    return close(target);
  }
  const queue = queues.get(connection) ?? new Set();
  if (!queues.has(connection)) {
    queues.set(connection, queue);
    connection.once('close', () => queue.forEach(close));
  }
  queue.add(target);
  target.once('socket', () => queue.delete(target));
}
