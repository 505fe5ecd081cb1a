// The main module of a worker of `server:run --workers`.
import type { ListenOptions } from 'partita/http-kernel';
import { type ConsoleScript, loadKernel } from '../consoleScript.ts';
import { fail, serve } from '../serve.ts';

export interface WorkerOrders extends ListenOptions {
  readonly script: ConsoleScript;
}

export type WorkerReport = { readonly listening: string; readonly deadline: number } | { readonly stopping: true };

const report = (message: WorkerReport): unknown => process.send!(message, () => {});

try {
  const { script, ...address } = JSON.parse(process.argv[2]!) as WorkerOrders;
  const { url, deadline, stop } = await serve(await loadKernel(script), address, () => report({ stopping: true }));
  // A terminal and systemd signal every process of the group, and not only the primary.
  process.on('SIGINT', stop).on('SIGTERM', stop);
  report({ listening: url, deadline });
} catch (error) {
  fail(error);
}
