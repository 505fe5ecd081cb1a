import cluster, { type Worker } from 'node:cluster';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ConsoleError } from 'partita/console';
import { bindServer } from 'partita/http-kernel';
import { childCommand } from '../consoleScript.ts';
import type { WorkerOrders, WorkerReport } from './worker.ts';

const FIRST_PAUSE_MILLISECONDS = 100;
const LONGEST_PAUSE_MILLISECONDS = 10_000;
/** A worker that has served this long was not caught in a loop of crashes. */
const STABLE_MILLISECONDS = 10_000;
const MAX_FAILED_STARTS = 5;

/** One worker, from its start to its exit. */
class Member {
  /** Its URL, or undefined if it ends before it listens. */
  readonly listening: Promise<string | undefined>;
  /** Why it takes no more requests. It may still be finishing some. */
  readonly leaving: Promise<string>;
  /** Whether it ended in order. */
  readonly exited: Promise<boolean>;
  isServing = false;
  private deadline = 0;

  constructor(private readonly worker: Worker) {
    const listening = Promise.withResolvers<string | undefined>();
    const leaving = Promise.withResolvers<string>();
    const exited = Promise.withResolvers<boolean>();
    const leave = (reason: string): void => {
      this.isServing = false;
      listening.resolve(undefined);
      leaving.resolve(`Worker ${worker.process.pid} ${reason}.`);
    };
    worker.on('message', (report: WorkerReport | null) => {
      if (typeof report === 'object' && report !== null && 'listening' in report) {
        this.isServing = true;
        this.deadline = report.deadline;
        listening.resolve(report.listening);
      } else if (Object(report).stopping === true) {
        leave('is stopping');
        this.killWhenLate();
      }
    });
    worker.on('exit', (code, signal) => {
      leave(signal ? `was ended by ${signal}` : `exited with code ${code}`);
      exited.resolve(code === 0 || this.deadline === 0);
    });
    worker.on('error', (error) => {
      // Any other error is a write to a worker that is about to exit.
      if (worker.process.pid === undefined) {
        leave(`could not be started (${error.message})`);
        exited.resolve(false);
      }
    });
    this.listening = listening.promise;
    this.leaving = leaving.promise;
    this.exited = exited.promise;
  }

  stop(): Promise<boolean> {
    this.worker.process.kill('SIGTERM');
    this.killWhenLate();
    return this.exited;
  }

  /** A worker keeps its deadline itself, unless its event loop is blocked. */
  private killWhenLate(): void {
    setTimeout(() => this.worker.process.kill('SIGKILL'), (this.deadline + 1) * 1000).unref();
  }
}

/** Keeps a number of workers listening on one port. */
export class WorkerPool {
  private readonly members = new Set<Member>();

  constructor(
    private readonly size: number,
    private readonly orders: WorkerOrders,
    private readonly output: { listening(url: string): void; warn(message: string): void },
  ) {}

  /** Serves until the signal aborts, and tells whether every worker then ended in order. */
  async run(signal: AbortSignal): Promise<boolean> {
    const stopping = new AbortController();
    const stopped = once(stopping.signal, 'abort');
    signal.addEventListener('abort', () => stopping.abort(), { signal: stopping.signal });
    let endings: boolean[];
    try {
      await this.prepare();
      await (signal.aborted || Promise.race([stopped, this.fill(stopping.signal)]));
    } finally {
      stopping.abort();
      endings = await Promise.all([...this.members].map((member) => member.stop()));
    }
    return endings.every(Boolean);
  }

  private async prepare(): Promise<void> {
    // This settles "any free port" for good, and reports a port that is taken only once.
    const probe = createServer((socket) => socket.destroy());
    const port = Number((await bindServer(probe, this.orders)).split(':').at(-1));
    await new Promise((resolve) => probe.close(resolve));
    const args = [JSON.stringify({ ...this.orders, port })];
    cluster.setupPrimary({ ...childCommand(join(import.meta.dirname, 'worker')), args });
  }

  private async fill(signal: AbortSignal): Promise<void> {
    // One goes first, so that the cache is compiled once and a fault is printed once.
    const first = this.start();
    const url = await first.listening;
    if (signal.aborted) {
      return;
    }
    if (url === undefined) {
      throw new ConsoleError('command_failed', `The application does not start. ${await first.leaving}`);
    }
    const members = [first, ...Array.from({ length: this.size - 1 }, () => this.start())];
    void Promise.all(members.map(({ listening }) => listening)).then(
      () => signal.aborted || this.output.listening(url),
    );
    await Promise.all(members.map((member) => this.keepReplacing(member, signal)));
  }

  private start(): Member {
    const member = new Member(cluster.fork());
    this.members.add(member);
    void member.exited.then(() => this.members.delete(member));
    return member;
  }

  private async keepReplacing(first: Member, signal: AbortSignal): Promise<void> {
    let pause = 0;
    let failedStarts = 0;
    for (let member = first; ; member = this.start()) {
      failedStarts = (await member.listening) === undefined ? failedStarts + 1 : 0;
      const since = performance.now();
      const reason = await member.leaving;
      const wasStable = performance.now() - since > STABLE_MILLISECONDS;
      pause = wasStable ? 0 : Math.min(Math.max(pause * 2, FIRST_PAUSE_MILLISECONDS), LONGEST_PAUSE_MILLISECONDS);
      // A signal to the whole group may reach a worker first.
      await sleep(FIRST_PAUSE_MILLISECONDS);
      if (signal.aborted) {
        return;
      }
      if (failedStarts >= MAX_FAILED_STARTS && ![...this.members].some(({ isServing }) => isServing)) {
        throw new ConsoleError(
          'command_failed',
          `No worker is left, and ${failedStarts} in a row have failed to start.`,
        );
      }
      this.output.warn(`${reason} Another starts ${pause === 0 ? 'now' : `in ${pause / 1000} s`}.`);
      await sleep(pause, undefined, { signal }).catch(() => {});
      if (signal.aborted) {
        return;
      }
    }
  }
}
