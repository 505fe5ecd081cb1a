import type { Worker } from 'node:cluster';
import { createServer, type Server, type Socket } from 'node:net';
import { bindServer, type ListenOptions } from 'partita/http-kernel';
import { CONNECTION, CONNECTION_SENT, type WorkerReport } from './messages.ts';

/** How many connections may wait for a worker. Further ones are closed at once. */
const MAX_WAITING = 4096;

/**
 * Holds the port, and deals its connections to the workers in turn. The cluster's own dealer closes the port with its
 * last worker, and forgets a connection that is on its way to one that stops or dies, so that its client waits for ever.
 */
export class Balancer {
  private readonly server: Server = createServer({ pauseOnConnect: true, noDelay: true }, (socket) => this.add(socket));
  private readonly waiting: Socket[] = [];
  /** The workers that take connections, longest idle first, each with the connection that is on its way to it. */
  private readonly takers = new Map<Worker, Socket | undefined>();
  private readonly stopping = new WeakSet<Worker>();
  private isClosing = false;

  /** Gives the URL. */
  async listen(options: ListenOptions): Promise<string> {
    this.server.maxConnections = MAX_WAITING;
    const url = await bindServer(this.server, options);
    // Running out of file descriptors loses that one connection.
    this.server.on('error', () => {});
    return url;
  }

  /** Sends the worker connections from when it serves until it closes or dies. */
  watch(worker: Worker): void {
    worker.on('message', (report: WorkerReport | null) => {
      if (report?.partita === 'serving' || report?.partita === 'taken') {
        this.takers.get(worker)?.destroy();
        this.takers.delete(worker);
        this.takers.set(worker, undefined);
        this.deal();
      } else if (report?.partita === 'stopping') {
        this.stopping.add(worker);
        this.deal();
      } else if (report?.partita === 'closed') {
        this.remove(worker);
      }
    });
    // Unlike "exit", this comes after the worker's last message. "disconnect" waits for a handle that is on its way.
    worker.process.on('close', () => this.remove(worker));
  }

  /** Gives up the port, and closes what is waiting, once no worker takes connections. */
  close(): void {
    this.isClosing = true;
    if (this.takers.size === 0) {
      this.server.close();
      this.waiting.splice(0).forEach((socket) => socket.destroy());
    }
  }

  private add(socket: Socket): void {
    this.waiting.push(socket.on('error', () => {}));
    this.deal();
  }

  private remove(worker: Worker): void {
    const returned = this.takers.get(worker);
    this.takers.delete(worker);
    if (returned !== undefined) {
      this.waiting.unshift(returned);
    }
    this.deal();
    if (this.isClosing) {
      this.close();
    }
  }

  private deal(): void {
    // One that stops alone would tell a probe that the whole server is not ready.
    const areAllStopping = this.takers.keys().every((worker) => this.stopping.has(worker));
    for (const [worker, pending] of this.takers) {
      const isFree = pending === undefined && (areAllStopping || !this.stopping.has(worker));
      const socket = isFree ? this.waiting.shift() : undefined;
      if (socket !== undefined) {
        this.takers.set(worker, socket);
        // It fails only for a worker that has died, whose removal takes the connection back.
        worker.send(CONNECTION, socket, { keepOpen: true }, () => {});
        worker.send(CONNECTION_SENT, () => {});
      }
    }
  }
}
