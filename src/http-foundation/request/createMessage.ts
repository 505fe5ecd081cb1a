import { stringifyCookie } from 'cookie';
import type { Nested } from '../input/FieldTree.ts';
import type { UploadedFile } from '../input/UploadedFile.ts';
import { encodeFields } from '../input/urlEncoding.ts';
import type { Session } from '../session/Session.ts';
import type { Message } from './Message.ts';
import type { RequestOptions } from './RequestOptions.ts';

/** The parts of a request that is made in memory. */
export interface RequestInit {
  /** By default GET, or POST when there is a body. */
  method?: string;
  headers?: Readonly<Record<string, string>>;
  /** Added to the query of the URL. */
  query?: Readonly<Record<string, unknown>>;
  cookies?: Readonly<Record<string, string>>;
  body?: string | Uint8Array;
  /** Fields, sent as a form. */
  form?: Readonly<Record<string, unknown>>;
  /** Data, sent as JSON. */
  json?: unknown;
  files?: Readonly<Record<string, Nested<UploadedFile>>>;
  attributes?: Readonly<Record<string, unknown>>;
  /** By default 127.0.0.1. */
  remoteAddress?: string;
  /** The start of the URL's path that the application is mounted under. */
  basePath?: string;
  /** The session of another request, to be shared. */
  session?: Session;
  signal?: AbortSignal;
  options?: RequestOptions;
}

export const ABSOLUTE_URL = /^([a-z][a-z\d+.-]*):\/\/(?:[^/?#]*@)?([^/?#]*)/i;

export function lowerCaseKeys<T>(headers: Readonly<Record<string, T>>): Record<string, T> {
  return Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]));
}

function bodyOf({ body, json, form, files }: RequestInit): { content?: string | Uint8Array; type?: string } {
  if (json !== undefined) {
    return { content: JSON.stringify(json), type: 'application/json' };
  }
  if (form !== undefined || files !== undefined) {
    return { content: encodeFields(Object.entries(form ?? {})), type: 'application/x-www-form-urlencoded' };
  }
  return body === undefined ? {} : { content: body };
}

/** Builds the message that a client would send. The URL is taken as it stands, and not normalised. */
export function createMessage(url: string, init: RequestInit): Message {
  const [origin = '', scheme = 'http', host = 'localhost'] = ABSOLUTE_URL.exec(url) ?? [];
  const { content, type } = bodyOf(init);
  const { basePath = '' } = init;
  const query = encodeFields(Object.entries(init.query ?? {}));
  const target = url.slice(origin.length).split('#', 1)[0] ?? '';
  const local = target.startsWith(basePath) ? target.slice(basePath.length) : target;
  return {
    method: init.method?.toUpperCase() ?? (content === undefined ? 'GET' : 'POST'),
    url: query === '' ? local : `${local}${local.includes('?') ? '&' : '?'}${query}`,
    headers: {
      host,
      ...(type && { 'content-type': type }),
      ...(init.cookies && { cookie: stringifyCookie(init.cookies) }),
      ...lowerCaseKeys(init.headers ?? {}),
    },
    socket: { remoteAddress: init.remoteAddress ?? '127.0.0.1', encrypted: scheme.toLowerCase() === 'https' },
    baseUrl: basePath,
    body: content === undefined ? undefined : Buffer.from(content),
    files: init.files,
    signal: init.signal,
  };
}
