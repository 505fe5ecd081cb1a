import type { Application, Command } from 'partita/console';
import type { Kernel, KernelOptions } from 'partita/http-kernel';
import type { MaybePromise } from 'partita/support';
import { KERNEL_OPTIONS } from './kernelOptions.ts';

type KernelFactory = (options: KernelOptions) => MaybePromise<Kernel>;

/** The commands that help to repair a kernel that does not boot. */
async function findRescueCommand(is: (name: string) => boolean, kernel?: Kernel): Promise<Command | undefined> {
  if (is('lint:yaml')) {
    return new (await import('../Command/LintYamlCommand.ts')).LintYamlCommand();
  }
  if (kernel !== undefined && is('lint:container')) {
    return new (await import('../Command/LintContainerCommand.ts')).LintContainerCommand(kernel);
  }
  return undefined;
}

async function bootAndRun(createKernel: KernelFactory, argv: readonly string[], bare: Application): Promise<number> {
  const { isAbbreviation } = await import('partita/console');
  const { command = '', options } = bare.peek(argv);
  const is = (name: string): boolean => isAbbreviation(command, name);
  let kernel: Kernel | undefined;
  try {
    kernel = await createKernel({
      ...(typeof options.env === 'string' && { environment: options.env }),
      ...(options.noDebug === true && { debug: false }),
    });
    // The cache that is to be cleared may be stale or broken.
    await kernel.boot({ cache: !is('cache:clear') });
    return await (await kernel.container.get<Application>('console.application')).run(argv);
  } catch (error) {
    const rescue = await findRescueCommand(is, kernel);
    if (rescue === undefined) {
      throw error;
    }
    return await bare.add(rescue).run(argv);
  } finally {
    await kernel?.shutdown();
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
