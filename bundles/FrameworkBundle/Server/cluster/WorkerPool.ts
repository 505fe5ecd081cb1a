import cluster from 'node:cluster';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ConsoleError } from 'partita/console';
import type { ListenOptions } from 'partita/http-kernel';
import { childCommand, type ConsoleScript } from '../consoleScript.ts';
import { Balancer } from './Balancer.ts';
import { Member } from './Member.ts';
import type { WorkerOrders } from './messages.ts';

const FIRST_PAUSE_MILLISECONDS = 100;
const LONGEST_PAUSE_MILLISECONDS = 10_000;
/** A worker that has served this long was not caught in a loop of crashes. */
const STABLE_MILLISECONDS = 10_000;
const MAX_FAILED_STARTS = 5;

/** Keeps a number of workers serving one port. */
export class WorkerPool {
  private readonly members = new Set<Member>();
  private readonly balancer = new Balancer();

  constructor(
    private readonly size: number,
    private readonly options: ListenOptions & { readonly script: ConsoleScript },
    private readonly output: { listening(url: string): void; warn(message: string): void },
  ) {}

  /** Serves until the signal aborts, and tells whether every worker then ended in order. */
  async run(signal: AbortSignal): Promise<boolean> {
    const stopping = new AbortController();
    const stopped = once(stopping.signal, 'abort');
    signal.addEventListener('abort', () => stopping.abort(), { signal: stopping.signal });
    let endings: boolean[];
    try {
      const orders: WorkerOrders = { script: this.options.script, url: await this.balancer.listen(this.options) };
      cluster.setupPrimary({ ...childCommand(join(import.meta.dirname, 'worker')), args: [JSON.stringify(orders)] });
      await (signal.aborted || Promise.race([stopped, this.fill(orders.url, stopping.signal)]));
    } finally {
      stopping.abort();
      this.balancer.close();
      endings = await Promise.all([...this.members].map((member) => member.stop()));
    }
    return endings.every(Boolean);
  }

  private async fill(url: string, signal: AbortSignal): Promise<void> {
    // One goes first, so that the cache is compiled once and a fault is printed once.
    const first = this.start();
    const hasStarted = await first.started;
    if (signal.aborted) {
      return;
    }
    if (!hasStarted) {
      throw new ConsoleError('command_failed', `The application does not start. ${await first.leaving}`);
    }
    const members = [first, ...Array.from({ length: this.size - 1 }, () => this.start())];
    void Promise.all(members.map(({ started }) => started)).then(() => signal.aborted || this.output.listening(url));
    await Promise.all(members.map((member) => this.keepReplacing(member, signal)));
  }

  private start(): Member {
    const worker = cluster.fork();
    const member = new Member(worker);
    this.balancer.watch(worker);
    this.members.add(member);
    void member.exited.then(() => this.members.delete(member));
    return member;
  }

  private async keepReplacing(first: Member, signal: AbortSignal): Promise<void> {
    let pause = 0;
    let failedStarts = 0;
    for (let member = first; ; member = this.start()) {
      failedStarts = (await member.started) ? 0 : failedStarts + 1;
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
