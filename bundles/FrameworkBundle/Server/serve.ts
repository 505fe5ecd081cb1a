import type { ExpressHost, Kernel, ListenOptions, RunningServer } from 'partita/http-kernel';
import type { LoggerInterface } from 'partita/logger';
import { PartitaError } from 'partita/support';

/** What the services get to close in, after the requests' own time. */
const DISPOSAL_SECONDS = 5;

/** A kernel that this process exists to serve. */
export interface Serving extends Pick<RunningServer, 'url' | 'server'> {
  /** The most seconds that `stop` takes. */
  readonly deadline: number;
  /** Shuts the kernel down in order, and ends the process. */
  stop(): void;
}

/** Prints why the server cannot go on, and ends the process. */
export function fail(error: unknown): never {
  console.error(error instanceof PartitaError ? error.message : error);
  process.exit(1);
}

/** Listens, and takes charge of how the process ends. `onStop` hears of a stop as it begins, whatever its cause. */
export async function serve(kernel: Kernel, options: ListenOptions, onStop?: () => void): Promise<Serving> {
  const { url, server } = await kernel.listen(options);
  const { container } = kernel;
  const logger = await container.get<LoggerInterface>('logger');
  const { timeouts } = await container.get<ExpressHost>('http_kernel.host');
  const stopsOnRejection = container.getParameter('server.unhandled_rejections') === 'stop';
  const deadline = timeouts.shutdownDelay + timeouts.shutdown + DISPOSAL_SECONDS;
  let isStopping = false;

  const stop = (): void => {
    if (isStopping) {
      return;
    }
    isStopping = true;
    onStop?.();
    setTimeout(() => {
      const message = `The services did not close within ${deadline} s of the stop, so the process ends without them.`;
      logger.error(message);
      fail(message);
    }, deadline * 1000);
    // A timer or a socket that the application has forgotten must not keep the process alive.
    kernel.shutdown().then(() => process.stdout.write('', () => process.exit()), fail);
  };
  const crash = (message: string, error: unknown): void => {
    if (!isStopping) {
      console.error(`${message} The server stops, and the log has the error.`);
    }
    process.exitCode = 1;
    stop();
    logger.error(message, { error });
  };

  process.on('uncaughtException', (error) => crash('An exception was thrown that nothing caught.', error));
  process.on('unhandledRejection', (error) => {
    const message = 'A promise was rejected, and nothing handled it. Is an "await" missing?';
    return stopsOnRejection ? crash(message, error) : logger.error(message, { error });
  });
  // A closed pipe would otherwise count as an uncaught exception, again with each report of it.
  [process.stdout, process.stderr].forEach((stream) => stream.on('error', () => {}));
  return { url, server, deadline, stop };
}
