import type { IncomingMessage, ServerResponse } from 'node:http';
import { createRequire } from 'node:module';
import type express from 'express';
import { KernelError } from '../KernelError.ts';
import { listen, type ListenOptions, type RunningServer } from './listen.ts';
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

/** Puts the configured middleware, the public files and the kernel together as one Express middleware. */
export class ExpressHost {
  /** For `app.use()`, with or without a path. It answers every request that it gets. */
  readonly middleware: Middleware;

  constructor(
    private readonly runner: RequestRunner,
    before: readonly MountedMiddleware[],
    publicFiles: PublicFilesOptions | null,
    private readonly shutdownSeconds: number,
  ) {
    const files = publicFiles && new PublicFiles(publicFiles);
    const kernel: Middleware = (message, target) =>
      files === null
        ? runner.serve(message, target)
        : files.serve(message, target, () => runner.serve(message, target));
    if (before.length === 0) {
      this.middleware = kernel;
      return;
    }
    const router = library().Router();
    before.forEach((entry) => router.use(entry.path, functionOf(entry)));
    router.use(kernel);
    // An error in middleware gets the kernel's error page; Express's own shows the stack.
    this.middleware = (message, target) =>
      (router as unknown as Middleware)(message, target, (error) =>
        runner.serve(message, target, error ? { error } : undefined),
      );
  }

  /** Starts a server of its own. */
  listen(options: ListenOptions): Promise<RunningServer> {
    const app = library()().disable('x-powered-by').use(this.middleware);
    return listen(app, options, { idle: () => this.runner.idle(), seconds: this.shutdownSeconds });
  }
}
