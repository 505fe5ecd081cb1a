import type { Application, CaptureOptions, CommandResult } from 'partita/console';
import type { Kernel } from 'partita/http-kernel';

/** Runs a command line on a kernel, with scripted answers, and returns what it printed. The kernel stays booted. */
export async function runCommand(
  kernel: Kernel,
  argv: string | readonly string[],
  options?: CaptureOptions,
): Promise<CommandResult> {
  await kernel.boot();
  return (await kernel.container.get<Application>('console.application')).capture(argv, options);
}
