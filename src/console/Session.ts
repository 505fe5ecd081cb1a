import { Channel } from './output/Channel.ts';
import { Asker } from './question/Asker.ts';
import type { Terminal } from './Terminal.ts';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** The streams and signals of one command line, shared with the commands that it runs in turn. */
export class Session {
  readonly stdout: Channel;
  readonly stderr: Channel;
  readonly asker: Asker;
  private readonly stopping = new AbortController();
  private handlesSignals = false;
  // The handlers stay until the end: a launcher that forwards Ctrl+C makes one key press arrive twice.
  private readonly onSignal = (): void => this.stopping.abort();

  constructor(readonly terminal: Terminal) {
    this.stdout = new Channel(terminal.stdout, () => this.stopping.abort());
    this.stderr = new Channel(terminal.stderr, () => {});
    this.asker = new Asker(terminal);
  }

  get signal(): AbortSignal {
    if (!this.handlesSignals) {
      this.handlesSignals = true;
      SIGNALS.forEach((signal) => this.terminal.on?.(signal, this.onSignal));
    }
    return this.stopping.signal;
  }

  async close(): Promise<void> {
    SIGNALS.forEach((signal) => this.terminal.off?.(signal, this.onSignal));
    this.asker.close();
    await Promise.all([this.stdout.release(), this.stderr.release()]);
  }
}
