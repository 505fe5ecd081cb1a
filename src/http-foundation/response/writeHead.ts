import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';

const STAMP = Symbol('stamp');

type Target = ServerResponse & { [STAMP]?: { readonly name: string; readonly value: string } };

/** Adds one header to whichever response is sent. `setHeader` would make Node take its slow way for all of them. */
export function stampHead(target: Target, name: string, value: string): void {
  target[STAMP] = { name, value };
}

/** Writes the head, and keeps what Express middleware has set: cookies and `Vary` add up. */
export function writeHead(target: Target, status: number, headers: OutgoingHttpHeaders, hasCachePolicy: boolean): void {
  if (!hasCachePolicy && target.hasHeader('cache-control')) {
    delete headers['cache-control'];
  }
  if (headers['set-cookie'] !== undefined) {
    headers['set-cookie'] = [target.getHeader('set-cookie') ?? [], headers['set-cookie']].flat().map(String);
  }
  if (headers.vary !== undefined) {
    headers.vary = [target.getHeader('vary') ?? [], headers.vary].flat().join(', ');
  }
  const stamp = target[STAMP];
  if (stamp !== undefined) {
    headers[stamp.name] ??= stamp.value;
  }
  target.writeHead(status, headers);
}
