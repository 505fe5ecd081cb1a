import type { IncomingMessage, ServerResponse } from 'node:http';
import { createRequire } from 'node:module';
import { setTimeout as sleep } from 'node:timers/promises';
import type express from 'express';
import type { LoggerInterface } from '../../logger/index.ts';
import { KernelError } from '../KernelError.ts';
import type { ListenOptions } from './bindServer.ts';
import type { HealthProbes } from './HealthProbes.ts';
import { type ConnectionTimeouts, listen, type RunningServer } from './listen.ts';
import { PublicFiles, type PublicFilesOptions } from './PublicFiles.ts';
import type { RequestRunner } from './RequestRunner.ts';

/** Express middleware, in Node's own types, so that using the framework needs none of Express's. */
export type Middleware = (
  request: IncomingMessage,
  response: ServerResponse,
  next: (error?: unknown) => void,
) => unknown;

/** A service that stands before the kernel, as Express middleware does. */
export interface MiddlewareInterface {
  handle(request: IncomingMessage, response: ServerResponse, next: (error?: unknown) => void): unknown;
}

export interface MountedMiddleware {
  readonly name: string;
  readonly path: string;
  readonly handler: Middleware | MiddlewareInterface;
}

/** In seconds. */
export interface HostTimeouts extends ConnectionTimeouts {
  /** For which a stopping server goes on serving, while it reports that it is not ready. */
  readonly shutdownDelay: number;
  /** That running requests get after that. */
  readonly shutdown: number;
}

/** Loaded by the first server, since commands and in-memory requests need none. */
function library(): typeof express {
  return createRequire(import.meta.url)('express') as typeof express;
}

function functionOf({ name, handler }: MountedMiddleware): Middleware {
  if (typeof handler === 'function') {
    return handler;
  }
  if (typeof handler?.handle !== 'function') {
    throw new KernelError(
      'invalid_kernel',
      `The middleware "${name}" must be a function (request, response, next), or have such a method "handle".`,
    );
  }
  return handler.handle.bind(handler);
}

function chain(runner: RequestRunner, before: readonly MountedMiddleware[], files: PublicFiles | null): Middleware {
  const kernel: Middleware = (message, target) =>
    files?.mayHave(message)
      ? files.serve(message, target, () => runner.serve(message, target))
      : runner.serve(message, target);
  if (before.length === 0) {
    return kernel;
  }
  const router = library().Router();
  before.forEach((entry) => router.use(entry.path, functionOf(entry)));
  router.use(kernel);
  // An error in middleware gets the kernel's error page; Express's own shows the stack.
  return (message, target) =>
    (router as unknown as Middleware)(message, target, (error) =>
      runner.serve(message, target, error ? { error } : undefined),
    );
}

/** An Express app whose router is the handler. Its own would search a list of one for every request. */
function appAround(handler: Middleware): express.Express {
  const handle: Middleware = (message, target, done) => {
    try {
      handler(message, target, done);
    } catch (error) {
      done(error);
    }
  };
  return Object.defineProperty(library()().disable('x-powered-by'), 'router', { value: { handle } });
}

/** Puts the health routes, the configured middleware, the public files and the kernel together for Express. */
export class ExpressHost {
  private readonly application: Middleware;
  /** For `app.use()`, with or without a path. It answers every request that it gets. */
  readonly middleware: Middleware;

  constructor(
    private readonly runner: RequestRunner,
    private readonly logger: LoggerInterface,
    before: readonly MountedMiddleware[],
    publicFiles: PublicFilesOptions | null,
    readonly timeouts: HostTimeouts,
    private readonly probes?: HealthProbes,
  ) {
    this.application = chain(runner, before, publicFiles && new PublicFiles(publicFiles));
    this.middleware = this.withProbes({ isStopping: false });
  }

  /** Starts a server of its own. */
  listen(options: ListenOptions): Promise<RunningServer> {
    const { runner, timeouts } = this;
    const state = { isStopping: false };
    const app = appAround(this.withProbes(state));
    return listen(app, options, timeouts, async (drain) => {
      state.isStopping = true;
      drain.announce();
      if (timeouts.shutdownDelay > 0) {
        await sleep(timeouts.shutdownDelay * 1000);
      }
      await drain.finish(
        timeouts.shutdown,
        () => runner.idle(),
        () =>
          this.logger.warn('The server stopped before its work was done (framework.server.shutdown_timeout).', {
            requests: runner.running,
          }),
      );
    });
  }

  private withProbes(state: { readonly isStopping: boolean }): Middleware {
    const { application, probes } = this;
    return probes === undefined
      ? application
      : (message, target, next) =>
          probes.answer(message, target, state.isStopping) || application(message, target, next);
  }
}
