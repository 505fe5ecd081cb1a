import type { ServerResponse } from 'node:http';
import { RequestBody } from '../input/RequestBody.ts';
import type { Session } from '../session/Session.ts';
import type { Message } from './Message.ts';
import { nextRequestId } from './nextRequestId.ts';
import { Origin } from './Origin.ts';
import type { Request } from './Request.ts';
import type { RequestOptions } from './RequestOptions.ts';

/** What a request shares with its sub-requests. Each part is made on first use. */
export class Exchange {
  openSession: ((request: Request) => Session) | undefined = undefined;
  session: Session | undefined = undefined;
  private knownOrigin: Origin | undefined = undefined;
  private knownBody: RequestBody | undefined = undefined;
  private knownSignal: AbortSignal | undefined = undefined;
  private knownId: string | undefined = undefined;
  private aborter: AbortController | undefined = undefined;

  constructor(
    readonly message: Message,
    readonly response: ServerResponse | undefined,
    readonly options: RequestOptions,
  ) {}

  get id(): string {
    return (this.knownId ??= nextRequestId());
  }

  set id(id: string) {
    this.knownId = id;
  }

  get origin(): Origin {
    return (this.knownOrigin ??= new Origin(this.message, this.options));
  }

  get body(): RequestBody {
    return (this.knownBody ??= new RequestBody(this.message, this.options));
  }

  get signal(): AbortSignal {
    return (this.knownSignal ??=
      this.response === undefined
        ? (this.message.signal ?? new AbortController().signal)
        : signalOf(this.response, (this.aborter ??= new AbortController())));
  }

  /** Aborts the signal of a request that came from a client. */
  abort(reason: unknown): void {
    (this.aborter ??= new AbortController()).abort(reason);
  }
}

/** A signal that aborts when the connection closes before the response is complete. */
export function signalOf(response: ServerResponse, controller = new AbortController()): AbortSignal {
  const check = (): void => {
    if (!response.writableFinished) {
      controller.abort(new DOMException('The client has closed the connection.', 'AbortError'));
    }
  };
  if (response.destroyed) {
    check();
  } else {
    response.once('close', check);
  }
  return controller.signal;
}
