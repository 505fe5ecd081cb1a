import { extname } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Kernel, KernelOptions } from 'partita/http-kernel';
import type { MaybePromise } from 'partita/support';

export type KernelFactory = (options: KernelOptions) => MaybePromise<Kernel>;

/** The application's console script, which is how a child process comes by the application's kernel. */
export interface ConsoleScript {
  readonly file: string;
  /** What `--env` and `--no-debug` have said. */
  readonly options: KernelOptions;
}

export const consoleScript: {
  /** Set when this process is a run of the console, and not a test or a program that calls a command. */
  current?: ConsoleScript;
  /** Set in a child process, where `runConsole` hands over its factory and runs no command. */
  receive?: (createKernel: KernelFactory) => void;
} = {};

/** In a child process: runs the script as far as `runConsole`, and makes the kernel. */
export async function loadKernel({ file, options }: ConsoleScript): Promise<Kernel> {
  const factory = Promise.withResolvers<KernelFactory>();
  consoleScript.receive = factory.resolve;
  process.argv.splice(1, Infinity, file, 'server:run');
  // The launcher does not wait for what it imports, so a fault there arrives as an uncaught one.
  process.on('uncaughtException', factory.reject);
  import(/* @vite-ignore */ pathToFileURL(file).href).catch(factory.reject);
  const createKernel = await factory.promise.finally(() => process.off('uncaughtException', factory.reject));
  return createKernel(options);
}

/** How to start a module of this bundle, named without its extension, as a child process. */
export function childCommand(module: string): { exec: string; execArgv: string[] } {
  return {
    exec: module + extname(import.meta.filename),
    execArgv: ['--import', import.meta.resolve('partita/register'), ...process.execArgv],
  };
}
