import type { Application, Command } from 'partita/console';
import type { Kernel } from 'partita/http-kernel';
import { consoleScript, type KernelFactory } from '../Server/consoleScript.ts';
import { KERNEL_OPTIONS } from './kernelOptions.ts';
import type { RescueCommandsInterface } from './RescueCommandsInterface.ts';

/** The commands that help to repair a kernel that does not boot. */
async function findRescueCommand(is: (name: string) => boolean, kernel?: Kernel): Promise<Command | undefined> {
  if (is('lint:yaml')) {
    return new (await import('../Command/LintYamlCommand.ts')).LintYamlCommand();
  }
  if (kernel !== undefined && is('lint:container')) {
    return new (await import('../Command/LintContainerCommand.ts')).LintContainerCommand(kernel);
  }
  const { summarizeCommand } = await import('partita/console');
  for (const bundle of kernel?.bundles ?? []) {
    const commands = (await (bundle as Partial<RescueCommandsInterface>).getRescueCommands?.(kernel!)) ?? [];
    const found = commands.find((command) => is(summarizeCommand(command.constructor).name));
    if (found !== undefined) {
      return found;
    }
  }
  return undefined;
}

async function bootAndRun(
  createKernel: KernelFactory,
  argv: readonly string[],
  bare: Application,
  file?: string,
): Promise<number> {
  const { isAbbreviation } = await import('partita/console');
  const { command = '', options } = bare.peek(argv);
  const is = (name: string): boolean => isAbbreviation(command, name);
  const kernelOptions = {
    ...(typeof options.env === 'string' && { environment: options.env }),
    ...(options.noDebug === true && { debug: false }),
  };
  if (file !== undefined) {
    consoleScript.current = { file, options: kernelOptions };
  }
  let kernel: Kernel | undefined;
  try {
    kernel = await createKernel(kernelOptions);
    if (command === 'server:run') {
      // It boots the kernel itself, and often in other processes than this one.
      const { ServerRunCommand } = await import('../Command/ServerRunCommand.ts');
      return await bare.add(new ServerRunCommand(kernel)).run(argv);
    }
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
export async function runConsole(createKernel: KernelFactory, argv?: readonly string[]): Promise<void> {
  if (consoleScript.receive !== undefined) {
    return consoleScript.receive(createKernel);
  }
  const words = argv ?? process.argv.slice(2);
  const file = argv === undefined ? process.argv[1] : undefined;
  const { Application } = await import('partita/console');
  const bare = new Application({ globalOptions: KERNEL_OPTIONS });
  process.exitCode = await bootAndRun(createKernel, words, bare, file).catch((error: unknown) =>
    bare.fail(error, words),
  );
}
