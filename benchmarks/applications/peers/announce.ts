import type { AddressInfo, Server } from 'node:net';

/** Prints the URL of a listening server. It exits on SIGTERM, so that Node writes its code cache. */
export function announce(server: Server): void {
  process.on('SIGTERM', () => process.exit());
  console.log(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
}

export function listen(server: Server): void {
  server.listen(0, '127.0.0.1', () => announce(server));
}
