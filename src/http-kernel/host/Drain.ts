import type { Server } from 'node:http';
import type { Socket } from 'node:net';

const SWEEP_MILLISECONDS = 20;
/** How long a connection that has sent nothing, as browsers open ahead of need, may hold up a stop. */
const SILENCE_MILLISECONDS = 500;

/** Ends a server without cutting what it is answering. */
export class Drain {
  private readonly sockets = new Set<Socket>();

  constructor(private readonly server: Server) {
    server.on('connection', (socket) => {
      this.sockets.add(socket);
      socket.once('close', () => this.sockets.delete(socket));
    });
  }

  /** Makes each further response tell its client not to use the connection again. */
  announce(): void {
    this.server.prependListener('request', (_message, target) => (target.shouldKeepAlive = false));
  }

  /** Stops accepting, and waits for the connections and then for `idle`. `onLate` runs if the time is up first. */
  async finish(seconds: number, idle: () => Promise<void>, onLate: () => void): Promise<void> {
    const { server } = this;
    // Node, in `close` too, takes a connection for idle once its response has ended, though most may yet be unsent.
    const closeIdle = server.closeIdleConnections.bind(server);
    server.closeIdleConnections = (): void => {
      if (this.sockets.values().every((socket) => socket.writableLength === 0)) {
        closeIdle();
      }
    };
    // The server itself waits only for the connections that it has accepted, and not for those handed to it.
    const closed = Promise.all([
      new Promise((resolve) => server.close(resolve)),
      ...Array.from(this.sockets, (socket) => new Promise((resolve) => socket.once('close', resolve))),
    ]);
    const deadline = Promise.withResolvers<'late'>();
    const timers = [
      setTimeout(deadline.resolve, seconds * 1000, 'late'),
      setTimeout(
        () => this.sockets.forEach((socket) => socket.bytesRead > 0 || socket.destroy()),
        SILENCE_MILLISECONDS,
      ),
      // A kept-alive connection becomes idle only when its response has ended.
      setInterval(() => server.closeIdleConnections(), SWEEP_MILLISECONDS),
    ];
    if ((await Promise.race([closed.then(idle), deadline.promise])) === 'late') {
      onLate();
    }
    timers.forEach(clearTimeout);
    this.sockets.forEach((socket) => socket.destroy());
    await closed;
  }
}
