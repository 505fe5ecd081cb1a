import { AsyncLocalStorage } from 'node:async_hooks';
import type { Request, RequestStack, Response } from '../../http-foundation/index.ts';
import {
  ControllerArgumentsEvent,
  ExceptionEvent,
  FinishRequestEvent,
  RequestEvent,
  ResponseEvent,
  ViewEvent,
} from '../../http-kernel/index.ts';
import { Scoped } from '../../scope/index.ts';
import { MAX_SUB_REQUESTS } from '../Profile.ts';
import { Recording } from './Recording.ts';
import { Secrets } from './Secrets.ts';

export interface RecorderOptions {
  /** Further names whose values are masked. */
  readonly secretKeys?: readonly string[];
  readonly onlyMainRequests?: boolean;
}

/** What the kernel's events have told of a request. */
interface Progress {
  readonly recording: Recording;
  isDispatched: boolean;
  call?: ControllerArgumentsEvent | undefined;
  answer?: ResponseEvent | undefined;
  /** When the last listener returned, which is when a controller starts. */
  idleSince: number;
}

/** Shorter cookies are preferences, such as a time zone, which appear elsewhere with good reason. */
const SHORTEST_SECRET_COOKIE = 16;

/** Gives each request its recording. Concurrent requests and sub-requests never see each other's. */
export class Recorder {
  private readonly main = new Scoped<Recording>('The recording');
  /** Reaches into the scopes that a request opens, as a gateway does for each fragment. */
  private readonly origin = new AsyncLocalStorage<Recording>();
  private readonly progress = new WeakMap<Request, Progress>();
  private readonly counts = new WeakMap<Recording, number>();
  private readonly environmentSecrets: readonly string[];

  /** @internal @param application Has the environment variables, whose secret-looking values are masked wherever they show. */
  constructor(
    private readonly requests: RequestStack,
    application: { readonly env: Readonly<Record<string, string | undefined>> },
    private readonly options: RecorderOptions = {},
  ) {
    const names = new Secrets(options.secretKeys);
    this.environmentSecrets = Object.entries(application.env).flatMap(([name, value = '']) =>
      name !== 'PWD' && (names.isSecret(name) || name.endsWith('_KEY') || value.includes('://')) ? [value] : [],
    );
  }

  /** The recording of the request that the calling code runs for, if that is being profiled. */
  get current(): Recording | undefined {
    return this.progressNow?.recording ?? this.main.peek();
  }

  /** @internal Starts to record a main request in the current scope. Undefined during another. */
  start(request: Request): Recording | undefined {
    const running = this.main.peek();
    if (running !== undefined && running.endedAt === undefined) {
      return undefined;
    }
    const secrets = new Secrets(this.options.secretKeys);
    const { headers, cookies } = request;
    const credentials = headers.get('authorization', '').split(' ').at(-1);
    const longCookies = Object.values(cookies.all()).filter((value) => String(value).length >= SHORTEST_SECRET_COOKIE);
    [...this.environmentSecrets, credentials, ...longCookies].forEach((value) => secrets.hide(value));
    const recording = new Recording(request, secrets);
    this.main.set(recording);
    this.progress.set(request, { recording, isDispatched: false, idleSince: 0 });
    return recording;
  }

  /** @internal Runs the kernel for a recording that `start` gave, and ends it. */
  async run(recording: Recording, handle: () => Promise<Response>): Promise<Response> {
    try {
      return (recording.response = await this.origin.run(recording, handle));
    } finally {
      recording.endedAt = performance.now();
    }
  }

  /** @internal Follows the kernel by its events, before any listener sees them. */
  beforeDispatch(event: object): void {
    if (event instanceof RequestEvent) {
      this.enter(event);
    }
    const progress = this.progressNow;
    if (progress === undefined) {
      return;
    }
    const { recording, call } = progress;
    const endsCall = [ViewEvent, ResponseEvent, ExceptionEvent, FinishRequestEvent].some(
      (type) => event instanceof type,
    );
    if (call !== undefined && endsCall) {
      recording.addSpan('controller', call.action.name, progress.idleSince);
      progress.call = undefined;
    }
    if (event instanceof ControllerArgumentsEvent) {
      progress.call = event;
      progress.idleSince = performance.now();
      recording.add('request', event);
    } else if (event instanceof ExceptionEvent) {
      recording.errors.push(event.error);
    } else if (event instanceof ResponseEvent) {
      progress.answer = event;
    } else if (event instanceof FinishRequestEvent && recording.parent !== undefined) {
      recording.response = progress.answer?.response;
      recording.endedAt = performance.now();
      const label = String(event.request.attributes.get('_controller', event.request.pathInfo));
      recording.parent.addSpan('sub-request', label, recording.startedAt);
    }
  }

  /** @internal */
  afterListener(event: object): void {
    const progress = this.progressNow;
    if (progress?.call === event) {
      progress.idleSince = performance.now();
    }
  }

  private get progressNow(): Progress | undefined {
    const request = this.requests.current;
    return request && this.progress.get(request);
  }

  private enter({ request, isMainRequest }: RequestEvent): void {
    const main = this.main.peek() ?? this.origin.getStore();
    if (main === undefined || (main.endedAt !== undefined && main !== this.main.peek())) {
      return;
    }
    const outer = this.progress.get(this.requests.parent ?? main.request) ?? this.progress.get(main.request)!;
    const own = this.progress.get(request);
    if (own !== undefined) {
      own.isDispatched = true;
    } else if (isMainRequest && !outer.isDispatched && request.pathInfo === outer.recording.request.pathInfo) {
      // A gateway has passed on a copy of the client's request.
      outer.isDispatched = true;
      outer.recording.request = request;
      this.progress.set(request, outer);
    } else {
      this.progress.set(request, {
        recording: this.childOf(outer.recording, request, main),
        isDispatched: true,
        idleSince: 0,
      });
    }
  }

  private childOf(parent: Recording, request: Request, main: Recording): Recording {
    const child = new Recording(request, parent.secrets, parent);
    const count = (this.counts.get(main) ?? 0) + 1;
    if (this.options.onlyMainRequests) {
      return child;
    }
    this.counts.set(main, count);
    if (count <= MAX_SUB_REQUESTS) {
      parent.children.push(child);
    } else {
      main.dropped.set('request', count - MAX_SUB_REQUESTS);
    }
    return child;
  }
}
