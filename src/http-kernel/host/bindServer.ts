import { once } from 'node:events';
import type { AddressInfo, Server } from 'node:net';
import { KernelError } from '../KernelError.ts';

export interface ListenOptions {
  /** By default `PORT`, or 8000. With 0, any free port. */
  port?: number | string | undefined;
  /** By default `HOST`, or 127.0.0.1. */
  host?: string | undefined;
  /** @internal The URL of another process, which accepts the connections and hands them over. No port is bound. */
  acceptedAt?: string | undefined;
}

const FIXES: Partial<Record<string, string>> = {
  EADDRINUSE: 'another program is using that port. Stop it, or choose another with PORT.',
  EACCES: 'this user may not use that port. Choose one from 1024 up with PORT.',
  EADDRNOTAVAIL: 'this machine has no such address. Correct HOST.',
  ENOTFOUND: 'there is no such host. Correct HOST.',
};

/** @internal Makes a server listen, and gives its URL. */
export async function bindServer(server: Server, { port = 8000, host = '127.0.0.1' }: ListenOptions): Promise<string> {
  if (!/^\d{1,5}$/.test(String(port)) || Number(port) > 65_535) {
    throw new KernelError('invalid_kernel', `"${port}" is not a port. Set PORT to a number from 0 to 65535.`);
  }
  server.listen(Number(port), host);
  try {
    await once(server, 'listening');
  } catch (cause) {
    const { code = '', message } = cause as NodeJS.ErrnoException;
    throw new KernelError('invalid_kernel', `Cannot listen on ${host}:${port}: ${FIXES[code] ?? message}`, { cause });
  }
  return `http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`;
}
