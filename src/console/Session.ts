import { Channel } from './output/Channel.ts';
import { StatusLine } from './output/StatusLine.ts';
import { Asker } from './question/Asker.ts';
import type { Terminal } from './Terminal.ts';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** A launcher that forwards Ctrl+C makes one key press arrive twice. Only a later signal ends the process. */
const ECHO_MILLISECONDS = 1000;

/** The streams and signals of one command line, shared with the commands that it runs in turn. */
export class Session {
  readonly stdout: Channel;
  readonly stderr: Channel;
  readonly statusLine: StatusLine;
  readonly asker: Asker;
  private readonly stopping = new AbortController();
  private handlesSignals = false;
  private readonly onSignal = (): void => {
    this.stopping.abort();
    setTimeout(() => this.releaseSignals(), ECHO_MILLISECONDS).unref();
  };

  constructor(readonly terminal: Terminal) {
    const beforeWrite = (): void => this.statusLine.erase();
    this.stdout = new Channel(terminal.stdout, { beforeWrite, onClosed: () => this.stopping.abort() });
    this.stderr = new Channel(terminal.stderr, { beforeWrite });
    this.statusLine = new StatusLine(this.stderr);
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
    // After a signal they stay for a moment, so that its echo cannot cut the shutdown short.
    if (!this.stopping.signal.aborted || this.stdout.closed) {
      this.releaseSignals();
    }
    this.asker.close();
    await Promise.all([this.stdout.release(), this.stderr.release()]);
  }

  private releaseSignals(): void {
    SIGNALS.forEach((signal) => this.terminal.off?.(signal, this.onSignal));
  }
}
