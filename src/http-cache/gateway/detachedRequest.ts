import { Request } from '../../http-foundation/index.ts';
import { Scope } from '../../scope/index.ts';

/** About the body, the client's copy, or the way here, which the new request states outright. */
const DROPPED =
  /^(?:host|forwarded|x-forwarded-.*|if-.*|range|content-.*|transfer-encoding|expect|cache-control|pragma)$/;

/** A GET by the same client that shares nothing with the original: no session, no user, no attributes. */
export function detachedRequest(
  original: Request,
  uri: string,
  changes: Readonly<Record<string, string | undefined>> = {},
  signal?: AbortSignal,
): Request {
  const headers = Object.entries({ ...original.headers.all(), ...changes })
    .filter(([name, value]) => value !== undefined && !DROPPED.test(name))
    .map(([name, value]) => [name, [value].flat().join(', ')] as const);
  return Request.create(original.origin + uri, {
    headers: Object.fromEntries(headers),
    remoteAddress: original.clientIp ?? '',
    basePath: original.basePath,
    options: original.options,
    signal,
  });
}

/** Runs `work` in a scope of its own, which closes with the current one: after the response. */
export function inOwnScope<T>(work: () => T): T {
  const scope = new Scope();
  Scope.current!.onClose(() => scope.close());
  return scope.run(work);
}
