/** One attempt to reach a server. */
export interface Link<Client> {
  readonly client: Client;
  /** Settles when the client can take commands. */
  readonly ready: Promise<unknown>;
  isOpen(): boolean;
  close(): void;
}

export interface ConnectionOptions {
  /** The seconds that connecting, and then each command, may take. */
  readonly timeout: number;
  /** The seconds after a failure during which calls fail at once. */
  readonly retryAfter: number;
}

/** Connecting takes several exchanges, often while the process is busy with loading modules. */
const CONNECT_STEPS = 10;

class TimeoutError extends Error {}

/** The time runs in `steps`, and a busy spell of this process uses up no more than one of them. */
function withTimeout<T>(work: Promise<T>, seconds: number, steps = 1): Promise<T> {
  return new Promise((resolve, reject) => {
    const fail = (): void => reject(new TimeoutError(`no answer within ${seconds} s`));
    // After a busy spell, timers run before sockets are read. An answer that has arrived gets its turn first.
    let left = steps;
    const timer = setTimeout(() => (--left > 0 ? timer.refresh() : setImmediate(fail)), (seconds * 1000) / steps);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/**
 * Keeps a link to a server, opened on first use. After a failure, calls fail at once for a while; then one call tries
 * again, and only that one waits.
 */
export class Connection<Client> {
  private link: Link<Client> | undefined;
  private opening: Promise<Link<Client>> | undefined;
  private failure: { readonly error: unknown; retryAt: number } | undefined;

  constructor(
    private readonly open: () => Promise<Link<Client>>,
    private readonly options: ConnectionOptions,
  ) {}

  async run<T>(command: (client: Client) => Promise<T>): Promise<T> {
    if (this.failure !== undefined) {
      if (performance.now() < this.failure.retryAt) {
        throw this.failure.error;
      }
      this.failure.retryAt = Infinity;
    }
    const link = this.link?.isOpen()
      ? this.link
      : await (this.opening ??= this.connect().finally(() => (this.opening = undefined)));
    try {
      const result = await withTimeout(command(link.client), this.options.timeout);
      this.recover(link);
      return result;
    } catch (error) {
      if (link.isOpen() && !(error instanceof TimeoutError)) {
        // The server is there, and has refused one command.
        this.recover(link);
      } else if (link === this.link) {
        this.fail(error);
      }
      throw error;
    }
  }

  async close(): Promise<void> {
    await this.opening?.catch(() => undefined);
    this.drop();
    this.failure = undefined;
  }

  private async connect(): Promise<Link<Client>> {
    this.drop();
    let link: Link<Client> | undefined;
    try {
      link = await this.open();
      await withTimeout(link.ready, this.options.timeout, CONNECT_STEPS);
      return (this.link = link);
    } catch (error) {
      link?.close();
      this.fail(error);
      throw error;
    }
  }

  private recover(link: Link<Client>): void {
    if (link === this.link) {
      this.failure = undefined;
    }
  }

  private fail(error: unknown): void {
    this.drop();
    this.failure = { error, retryAt: performance.now() + this.options.retryAfter * 1000 };
  }

  private drop(): void {
    this.link?.close();
    this.link = undefined;
  }
}
