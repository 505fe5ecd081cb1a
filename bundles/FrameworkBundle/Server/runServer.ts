import type { Kernel } from 'partita/http-kernel';
import { PartitaError } from 'partita/support';

/** The front controller: serves a kernel on `HOST` and `PORT`, and shuts it down in order on SIGINT or SIGTERM. */
export async function runServer(createKernel: () => Kernel): Promise<void> {
  try {
    const kernel = createKernel();
    const { url } = await kernel.listen();
    const stop = (): void => void kernel.shutdown().catch(fail);
    process.once('SIGINT', stop).once('SIGTERM', stop);
    console.log(`Listening on ${url} (${kernel.environment})`);
  } catch (error) {
    fail(error);
  }
}

function fail(error: unknown): never {
  console.error(error instanceof PartitaError ? error.message : error);
  process.exit(1);
}
