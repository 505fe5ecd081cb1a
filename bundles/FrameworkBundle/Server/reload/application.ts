// The main module of an application process. It starts as a spare, which loads the framework and waits for its turn.
import type { Server } from 'node:http';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { setImmediate } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { type ConsoleScript, loadKernel } from '../consoleScript.ts';
import { serve } from '../serve.ts';
import { admitClients } from './admitClients.ts';
import type { Order, Preload, Report, Started } from './messages.ts';
import { planRehearsal, rehearse } from './rehearse.ts';
import { trackModules } from './trackModules.ts';

/** Runs on a thread of its own, so that even an endless loop in the application does not outlive the server. */
const ORPHAN_GUARD = `
  setInterval(() => {
    if (process.ppid !== ${process.ppid}) setTimeout(() => process.kill(process.pid, 'SIGKILL'), 1000);
  }, 250);`;

let stop: () => void = () => process.exit();
let isSpare = true;
let preparing: Promise<unknown> = Promise.resolve();
let reminder: NodeJS.Timeout | undefined;

function report(message: Report): void {
  process.send!(message, () => {});
}

async function preload({ url, isRequired }: Preload): Promise<void> {
  await (isRequired ? createRequire(import.meta.url)(fileURLToPath(url)) : import(/* @vite-ignore */ url));
}

/** Queues a step that shortens the boot. It is dropped if the boot comes first, and a fault is the boot's to report. */
function prepare(step: () => Promise<unknown>): void {
  preparing = preparing.then(() => setImmediate().then(() => isSpare && step())).catch(() => {});
}

function announce(server: Server, facts: Omit<Started, 'type' | 'port'>): void {
  admitClients(server, report);
  report({ type: 'started', port: (server.address() as AddressInfo).port, ...facts });
}

async function boot(script: ConsoleScript): Promise<void> {
  isSpare = false;
  await preparing;
  clearInterval(reminder);
  try {
    const kernel = await loadKernel(script);
    const serving = await serve(kernel, { host: '127.0.0.1', port: 0 }, () => report({ type: 'stopping' }));
    const roots = Object.values(kernel.container.getParameter<Record<string, string>>('kernel.class_roots'));
    const folders = roots.filter((folder) => !folder.includes('node_modules') && folder !== kernel.projectDir);
    stop = serving.stop;
    const facts = { folders, resources: kernel.resources, rehearsal: planRehearsal(kernel) };
    announce(serving.server, { hasFailed: false, deadline: serving.deadline, ...facts });
  } catch (error) {
    const server = await (await import('./serveFailure.ts')).serveFailure(error);
    stop = () => server.close(() => process.exit());
    announce(server, { hasFailed: true, deadline: 1, folders: [] });
  }
}

trackModules(report);
new Worker(ORPHAN_GUARD, { eval: true, execArgv: [] }).unref();
// Ctrl+C reaches the whole group. The server then lets go of its processes, as it does by dying.
process.on('SIGINT', () => {}).on('SIGTERM', () => stop());
process.on('disconnect', () => stop());
process.on('message', (order: Order) => {
  if (order.type === 'preload') {
    order.modules.forEach((module) => prepare(() => preload(module)));
  } else if (order.type === 'rehearse') {
    prepare(async () => (reminder = await rehearse(order.rehearsal)));
  } else if (order.type === 'boot') {
    void boot(order.script);
  }
});
if (!process.connected) {
  stop();
}
