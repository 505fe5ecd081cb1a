export interface GatewayOptions {
  /** Seconds, for responses that state no lifetime; 0 for none. */
  readonly defaultTtl: number;
  /** A request with one of these headers shares only responses that are `public`. */
  readonly privateHeaders: readonly string[];
  /** Whether a client's `no-cache` counts. */
  readonly allowReload: boolean;
  /** Whether a client's `max-age` and `min-fresh` count. */
  readonly allowRevalidate: boolean;
  /** Seconds for which a request waits for another's answer to the same URL. */
  readonly maxWait: number;
  /** Bytes of the largest body that is stored. */
  readonly maxSize: number;
  /** What a PURGE must show. Without one, every PURGE is refused. */
  readonly purgeToken: string | null;
  /** Whether responses get a `Cache-Status`. */
  readonly trace: boolean;
}
