import { RoutingError } from './RoutingError.ts';

/** The place that URLs are made relative to. A `Request` is one. */
export interface Origin {
  readonly scheme: string;
  readonly host: string;
  readonly port: number;
  readonly basePath: string;
  readonly pathInfo: string;
  readonly locale?: string | undefined;
}

/** The port of each scheme, for URLs whose scheme is not the current one. */
export type Ports = Readonly<Partial<Record<string, number>>>;

const USUAL_PORTS: Ports = { http: 80, https: 443 };

/** Reads the URL that stands in for a request where there is none. */
export function parseOrigin(uri: string): Origin {
  const url = URL.parse(uri);
  if (url === null || !/^https?:$/.test(url.protocol) || url.search || url.hash || url.username || url.password) {
    const given = url?.password ? 'has a password' : `is "${uri}"`;
    const message = `The router's default URI ${given}. Write a scheme, a host and at most a port and a path: https://example.com/shop`;
    throw new RoutingError('invalid_default_uri', message);
  }
  const scheme = url.protocol.slice(0, -1);
  const port = Number(url.port || USUAL_PORTS[scheme]);
  return { scheme, host: url.hostname, port, basePath: url.pathname.replace(/\/+$/, ''), pathInfo: '/' };
}

/** `example.com:8080`, for a URL with that scheme as seen from the origin. */
export function authorityOf(origin: Origin, ports: Ports, scheme: string, host = origin.host): string {
  const port = scheme === origin.scheme ? origin.port : ports[scheme];
  return port === undefined || port === USUAL_PORTS[scheme] ? host : `${host}:${port}`;
}
