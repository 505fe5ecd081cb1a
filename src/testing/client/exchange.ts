import type { EventDispatcher } from '../../event-dispatcher/index.ts';
import { Request, type RequestInit, type RequestOptions, type Response } from '../../http-foundation/index.ts';
import { ExceptionEvent, type Kernel, TerminateEvent } from '../../http-kernel/index.ts';
import { serviceOf } from '../serviceOf.ts';

export interface Exchange {
  readonly kernel: Kernel;
  readonly request: Request;
  readonly response: Response;
  readonly bytes: Buffer;
  readonly error: unknown;
}

const FIRST = Number.MAX_SAFE_INTEGER;

/** A request that the kernel reads with its own limits, proxies and locale. */
export async function createRequest(kernel: Kernel, url: URL, init: RequestInit): Promise<Request> {
  const options = await serviceOf<RequestOptions>(kernel, 'request_options', 'Register FrameworkBundle.');
  return Request.create(url.href, { ...init, options });
}

/** Has the kernel answer in memory. A streamed body is read while the request's scope is open, as a server does. */
export async function exchange(kernel: Kernel, url: URL, init: RequestInit): Promise<Exchange> {
  const request = await createRequest(kernel, url, init);
  const events = await kernel.container.get<EventDispatcher>('event_dispatcher');
  let error: unknown;
  let bytes: Buffer | undefined;
  const noteError = (event: ExceptionEvent): void => {
    if (event.request.exchange === request.exchange) {
      error ??= event.error;
    }
  };
  const readBody = async (event: TerminateEvent): Promise<void> => {
    if (event.request === request) {
      bytes = await event.response.buffer();
    }
  };
  events.addListener(ExceptionEvent, noteError, FIRST);
  events.addListener(TerminateEvent, readBody, FIRST);
  try {
    const response = await kernel.handle(request);
    return { kernel, request, response, bytes: bytes ?? (await response.buffer()), error };
  } finally {
    events.removeListener(ExceptionEvent, noteError);
    events.removeListener(TerminateEvent, readBody);
  }
}
