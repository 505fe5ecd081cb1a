import type { Application } from 'partita/console';
import type { Kernel, KernelOptions } from 'partita/http-kernel';
import type { MaybePromise } from 'partita/support';
import { KERNEL_OPTIONS } from './kernelOptions.ts';

type KernelFactory = (options: KernelOptions) => MaybePromise<Kernel>;

async function bootAndRun(createKernel: KernelFactory, argv: readonly string[], bare: Application): Promise<number> {
  const { isAbbreviation } = await import('partita/console');
  const { command = '', options } = bare.peek(argv);
  let kernel: Kernel;
  try {
    kernel = await createKernel({
      ...(typeof options.env === 'string' && { environment: options.env }),
      ...(options.noDebug === true && { debug: false }),
    });
    // The cache that is to be cleared may be stale or broken.
    await kernel.boot({ cache: !isAbbreviation(command, 'cache:clear') });
  } catch (error) {
    if (!isAbbreviation(command, 'lint:yaml')) {
      throw error;
    }
    const { LintYamlCommand } = await import('../Command/LintYamlCommand.ts');
    return bare.add(new LintYamlCommand()).run(argv);
  }
  try {
    return await (await kernel.container.get<Application>('console.application')).run(argv);
  } finally {
    await kernel.shutdown();
  }
}

/** Boots a kernel for `--env` and `--no-debug`, runs the command line, shuts down and sets the exit code. */
export async function runConsole(
  createKernel: KernelFactory,
  argv: readonly string[] = process.argv.slice(2),
): Promise<void> {
  const { Application } = await import('partita/console');
  const bare = new Application({ globalOptions: KERNEL_OPTIONS });
  process.exitCode = await bootAndRun(createKernel, argv, bare).catch((error: unknown) => bare.fail(error, argv));
}
