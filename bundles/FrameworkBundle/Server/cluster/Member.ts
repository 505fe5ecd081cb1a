import type { Worker } from 'node:cluster';
import type { WorkerReport } from './messages.ts';

/** One worker, from its start to its exit. */
export class Member {
  /** True when it serves, and false if it ends before. */
  readonly started: Promise<boolean>;
  /** Why it takes no more requests. It may still be finishing some. */
  readonly leaving: Promise<string>;
  /** Whether it ended in order. */
  readonly exited: Promise<boolean>;
  isServing = false;
  private deadline = 0;

  constructor(private readonly worker: Worker) {
    const started = Promise.withResolvers<boolean>();
    const leaving = Promise.withResolvers<string>();
    const exited = Promise.withResolvers<boolean>();
    const leave = (reason: string): void => {
      this.isServing = false;
      started.resolve(false);
      leaving.resolve(`Worker ${worker.process.pid} ${reason}.`);
    };
    worker.on('message', (report: WorkerReport | null) => {
      if (report?.partita === 'serving') {
        this.isServing = true;
        this.deadline = report.deadline;
        started.resolve(true);
      } else if (report?.partita === 'stopping') {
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
    this.started = started.promise;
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
