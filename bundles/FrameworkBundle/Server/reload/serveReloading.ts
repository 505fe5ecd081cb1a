import { once } from 'node:events';
import type { Socket } from 'node:net';
import { bindServer, type Kernel, type ListenOptions } from 'partita/http-kernel';
import type { ConsoleScript } from '../consoleScript.ts';
import { relayTo } from './relayTo.ts';
import { Reloader } from './Reloader.ts';

/** Serves the application as it is on disk, until the signal aborts. The kernel is not booted in this process. */
export async function serveReloading(
  kernel: Kernel,
  { script, ...address }: ListenOptions & { readonly script: ConsoleScript },
  output: { listening(url: string): void; reloading(): void },
  signal: AbortSignal,
): Promise<void> {
  const stopped = signal.aborted || once(signal, 'abort');
  const reloader = new Reloader(script, kernel, output.reloading);
  const clients = new Set<Socket>();
  const server = relayTo(reloader).on('connection', (client) => {
    clients.add(client.once('close', () => clients.delete(client)));
  });
  try {
    const url = await bindServer(server, address);
    void reloader.started.then(() => signal.aborted || output.listening(url));
    await stopped;
  } finally {
    server.close();
    await reloader.close();
    // What is still on its way to a client gets a moment to leave.
    setTimeout(() => clients.forEach((client) => client.destroy()), 500).unref();
  }
}
