import { PartitaError } from '../support/index.ts';

export type HttpCacheErrorCode =
  | 'fragment_failed'
  | 'fragments_disabled'
  | 'invalid_fragment'
  | 'invalid_tag'
  | 'invalid_url'
  | 'weak_secret';

export class HttpCacheError extends PartitaError<HttpCacheErrorCode> {}
