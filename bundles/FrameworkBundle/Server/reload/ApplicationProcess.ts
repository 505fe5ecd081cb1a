import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { join } from 'node:path';
import { childCommand } from '../consoleScript.ts';
import type { Addresses, Order, Preload, Report, Started } from './messages.ts';
import { Sources } from './Sources.ts';

/** The server's handle on one process of the application. */
export class ApplicationProcess {
  readonly sources = new Sources();
  /** Undefined if the process ends, or is retired, before it listens. */
  readonly started: Promise<Started | undefined>;
  readonly exited: Promise<void>;
  /** Whether it takes no more connections. */
  isGone = false;
  private readonly child: ChildProcess;
  private readonly starting = Promise.withResolvers<Started | undefined>();
  private readonly admissions = new Map<number, (isAdmitted: boolean) => void>();
  private deadline = 0;
  private preloadsSent = 0;

  /** @param preloads Where to note the framework's modules that this process loads. */
  constructor(private readonly preloads: Map<string, Preload>) {
    const { exec, execArgv } = childCommand(join(import.meta.dirname, 'application'));
    this.child = fork(exec, {
      execArgv: execArgv.filter((argument) => !argument.startsWith('--inspect')),
      stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
    });
    this.child.on('message', (report: Report | null) => this.hear(report));
    this.started = this.starting.promise;
    this.exited = once(this.child, 'exit').then(
      () => this.leave(),
      () => this.leave(),
    );
  }

  send(order: Order): void {
    this.child.send(order, () => {});
  }

  /** Has a spare load the modules that have been noted since the last call. */
  preload(): void {
    if (this.preloads.size > this.preloadsSent) {
      this.send({ type: 'preload', modules: [...this.preloads.values()].slice(this.preloadsSent) });
      this.preloadsSent = this.preloads.size;
    }
  }

  /** A connection that the process has accepted as the client's; undefined if it is gone. Nothing was sent on it yet. */
  async connect(addresses: Addresses): Promise<Socket | undefined> {
    const started = await this.started;
    if (started === undefined || this.isGone) {
      return undefined;
    }
    const socket = connect({ host: '127.0.0.1', port: started.port, allowHalfOpen: true, noDelay: true });
    const admission = Promise.withResolvers<boolean>();
    socket.on('error', () => admission.resolve(false)).once('end', () => admission.resolve(false));
    socket.once('connect', () => {
      const port = socket.localPort!;
      this.admissions.set(port, admission.resolve);
      this.send({ type: 'admit', port, addresses });
    });
    if ((await admission.promise) && !this.isGone) {
      return socket;
    }
    socket.destroy();
    void this.retire();
    return undefined;
  }

  /** Lets it finish the requests that it has, up to its deadline. */
  retire(): Promise<void> {
    this.leave();
    if (this.child.connected) {
      this.child.disconnect();
      setTimeout(() => this.child.kill('SIGKILL'), this.deadline * 1000).unref();
    }
    return this.exited;
  }

  private leave(): void {
    this.isGone = true;
    this.starting.resolve(undefined);
    this.admissions.forEach((resolve) => resolve(false));
    this.admissions.clear();
  }

  private hear(report: Report | null): void {
    switch (report?.type) {
      case 'loaded':
        this.sources.addStamps({ files: report.files, globs: [] });
        report.preloads.forEach((preload) => this.preloads.set(preload.url, preload));
        break;
      case 'started':
        this.deadline = report.deadline;
        this.sources.addStamps(report.resources ?? { files: [], globs: [] });
        report.folders.forEach((folder) => this.sources.addFolder(folder));
        this.starting.resolve(report);
        break;
      case 'admitted':
        this.admissions.get(report.port)?.(true);
        this.admissions.delete(report.port);
        break;
      case 'stopping':
        void this.retire();
    }
  }
}
