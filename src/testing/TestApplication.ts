import { AsyncLocalStorage } from 'node:async_hooks';
import type { Application, CaptureOptions, CommandResult } from '../console/index.ts';
import type { Kernel, KernelOptions } from '../http-kernel/index.ts';
import type { Mailbox } from '../mailer/index.ts';
import type { Class } from '../reflection/index.ts';
import { runInScope } from '../scope/index.ts';
import { Client, type ClientOptions } from './client/Client.ts';
import { connectionsOf, isolateDatabases } from './isolateDatabases.ts';
import { serviceOf } from './serviceOf.ts';
import { TestingError } from './TestingError.ts';

export interface TestApplicationOptions extends KernelOptions {
  /** Creates the database if need be and runs the migrations, before the first test. */
  migrate?: boolean;
  /** Runs before the first test and after the migrations. What it writes to the database stays. */
  prepare?: (application: TestApplication) => unknown;
  /** Whether what a test writes to the database is undone afterwards. By default it is. */
  rollback?: boolean;
}

/** The kernel of one test, or of the preparation. */
interface Run {
  readonly replacements: Array<readonly [id: string | Class<unknown>, instance: unknown]>;
  readonly cleanups: Array<() => Promise<void>>;
  kernel?: Promise<Kernel>;
}

async function runCommand(
  kernel: Kernel,
  argv: string | readonly string[],
  options?: CaptureOptions,
): Promise<CommandResult> {
  const console = await serviceOf<Application>(kernel, 'console.application', 'Register FrameworkBundle.');
  return console.capture(argv, options);
}

/** The application in a file of tests. Each test gets a kernel of its own, which boots when it is first needed. */
export class TestApplication {
  private readonly runs = new AsyncLocalStorage<Run>();
  private preparation: Promise<void> | undefined;

  /** @internal */
  constructor(
    private readonly createKernel: (options: KernelOptions) => Kernel,
    private readonly options: TestApplicationOptions,
  ) {}

  /** The booted kernel of the current test. */
  boot(): Promise<Kernel> {
    const { run } = this;
    return (run.kernel ??= this.start(run));
  }

  /** A service by its id or class, private ones too. */
  async get<T = unknown>(id: string | Class<T>): Promise<T> {
    return (await this.boot()).container.get<T>(id);
  }

  /** Replaces a service for the current test. Call it before anything has needed that service. */
  async replace<T = unknown>(id: string | Class<T>, instance: NoInfer<Partial<T>>): Promise<void> {
    const { run } = this;
    if (run.kernel === undefined) {
      run.replacements.push([id, instance]);
    } else {
      await replace(await run.kernel, id, instance);
    }
  }

  /** A new client, with no cookies. */
  client(options?: ClientOptions): Client {
    return new Client(() => this.boot(), options);
  }

  /** Runs a command line with scripted answers, and returns its exit code and what it printed. */
  async runCommand(argv: string | readonly string[], options?: CaptureOptions): Promise<CommandResult> {
    return runCommand(await this.boot(), argv, options);
  }

  /** The mail that was sent in the current test. */
  mailbox(): Promise<Mailbox> {
    return this.get<Mailbox>('mailer.mailbox');
  }

  /** @internal Runs a test in a scope of its own, and then undoes what it has done. */
  async runTest(test: () => unknown, run: Run = { replacements: [], cleanups: [] }): Promise<void> {
    try {
      await this.runs.run(run, () => runInScope(test));
    } finally {
      await run.kernel?.catch(() => {});
      await cleanUp(run.cleanups);
    }
  }

  private get run(): Run {
    const run = this.runs.getStore();
    if (run === undefined) {
      throw new TestingError(
        'no_test',
        'The application runs only in a test, beforeEach() and afterEach(). For work before all tests, use the option "prepare".',
      );
    }
    return run;
  }

  private async start({ replacements, cleanups }: Run): Promise<Kernel> {
    const { migrate, prepare, rollback = true } = this.options;
    const needsPreparation = migrate === true || prepare !== undefined;
    const kernel = await this.bootKernel(cleanups);
    for (const [id, instance] of replacements) {
      await replace(kernel, id, instance);
    }
    if (needsPreparation && (await connectionsOf(kernel)).some(({ settings }) => settings.path === ':memory:')) {
      // Such a database is born and dies with its kernel.
      await this.prepare({ replacements: [], cleanups: [], kernel: Promise.resolve(kernel) });
    } else if (needsPreparation) {
      const own: Run['cleanups'] = [];
      await (this.preparation ??= this.prepare({ replacements: [], cleanups: own, kernel: this.bootKernel(own) }));
    }
    if (rollback) {
      cleanups.push(await isolateDatabases(kernel));
    }
    return kernel;
  }

  private async bootKernel(cleanups: Run['cleanups']): Promise<Kernel> {
    const { environment = 'test', debug, projectDir, varDir, env } = this.options;
    const kernel = this.createKernel({ environment, debug, projectDir, varDir, env });
    cleanups.push(() => kernel.shutdown());
    await kernel.boot();
    return kernel;
  }

  private prepare(run: Run): Promise<void> {
    const commands = this.options.migrate
      ? ['doctrine:database:create --if-not-exists', 'doctrine:migrations:migrate']
      : [];
    return this.runTest(async () => {
      for (const command of commands) {
        const { exitCode, stderr, error } = await this.runCommand(`${command} --no-interaction`);
        if (exitCode !== 0) {
          throw new TestingError('preparation_failed', `"${command}" failed. ${stderr.trim()}`, { cause: error });
        }
      }
      await this.options.prepare?.(this);
    }, run);
  }
}

async function replace({ container }: Kernel, id: string | Class<unknown>, instance: unknown): Promise<void> {
  container.set(typeof id === 'string' ? id : await container.idOfClass(id), instance);
}

async function cleanUp(cleanups: Run['cleanups']): Promise<void> {
  const cleanup = cleanups.pop();
  await cleanup?.().finally(() => cleanUp(cleanups));
}
