import type { Kernel } from 'partita/http-kernel';
import { fail, serve } from './serve.ts';

/** The front controller: serves a kernel on `HOST` and `PORT`, and shuts it down in order on SIGINT or SIGTERM. */
export async function runServer(createKernel: () => Kernel): Promise<void> {
  try {
    const kernel = createKernel();
    const { url, stop } = await serve(kernel, {});
    const onSignal = (): void => {
      stop();
      // One Ctrl+C can arrive twice, through a launcher. Only a later signal ends the process at once.
      setTimeout(() => process.off('SIGINT', onSignal).off('SIGTERM', onSignal), 1000);
    };
    process.on('SIGINT', onSignal).on('SIGTERM', onSignal);
    console.log(`Listening on ${url} (${kernel.environment})`);
  } catch (error) {
    fail(error);
  }
}
