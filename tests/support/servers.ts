import { connect } from 'node:net';

const URLS = {
  postgresql: process.env.TEST_POSTGRESQL_URL ?? 'postgresql://postgres@127.0.0.1:5432/test',
  mariadb: process.env.TEST_MARIADB_URL ?? 'mysql://root@127.0.0.1:3306/test',
  redis: process.env.TEST_REDIS_URL ?? 'redis://127.0.0.1:6379',
};

/** Announces that a suite is skipped for want of something. In CI that is a failure. */
export function missing(what) {
  if (process.env.CI) {
    throw new Error(`${what} is missing, and CI skips no suite.`);
  }
  process.stderr.write(`Skipping the tests that need ${what}, which is not available.\n`);
  return undefined;
}

/** The URL of a local test server, or undefined when it is not running: `describe.skipIf(!url)`. */
export async function serverUrl(name) {
  const { hostname, port } = new URL(URLS[name]);
  const isUp = await new Promise((resolve) => {
    const socket = connect(Number(port), hostname);
    socket.once('connect', () => resolve(Boolean(socket.destroy())));
    socket.once('error', () => resolve(false));
  });
  return isUp ? URLS[name] : missing(`${name} on ${hostname}:${port}`);
}
