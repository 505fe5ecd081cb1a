import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';

/** Writes the head, and keeps what Express middleware has set: cookies and `Vary` add up. */
export function writeHead(
  target: ServerResponse,
  status: number,
  headers: OutgoingHttpHeaders,
  hasCachePolicy: boolean,
): void {
  if (!hasCachePolicy && target.hasHeader('cache-control')) {
    delete headers['cache-control'];
  }
  if (headers['set-cookie'] !== undefined) {
    headers['set-cookie'] = [target.getHeader('set-cookie') ?? [], headers['set-cookie']].flat().map(String);
  }
  if (headers.vary !== undefined) {
    headers.vary = [target.getHeader('vary') ?? [], headers.vary].flat().join(', ');
  }
  target.writeHead(status, headers);
}
