import type { IncomingHttpHeaders } from 'node:http';
import type { Nested } from '../input/FieldTree.ts';
import type { UploadedFile } from '../input/UploadedFile.ts';

/** What a request is read from: Node's `IncomingMessage`, as Express extends it, or its likeness in memory. */
export interface Message {
  readonly method?: string | undefined;
  readonly url?: string | undefined;
  readonly headers: IncomingHttpHeaders;
  readonly socket: {
    readonly remoteAddress?: string | undefined;
    readonly localPort?: number | undefined;
    readonly encrypted?: boolean;
  };
  /** The path that Express has mounted the application under. */
  readonly baseUrl?: string | undefined;
  /** The bytes, or what an Express body parser has made of them. */
  readonly body?: unknown;
  readonly files?: Readonly<Record<string, Nested<UploadedFile>>> | undefined;
  readonly signal?: AbortSignal | undefined;
}
