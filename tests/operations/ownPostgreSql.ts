import { execFile, execFileSync } from 'node:child_process';
import { chownSync, existsSync, globSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { freePort } from '../cache/ownServer.ts';
import { missing } from '../support/servers.ts';

const folder = [...process.env.PATH.split(delimiter), ...globSync('/usr/lib/postgresql/*/bin')].find((candidate) =>
  existsSync(join(candidate, 'initdb')),
);

export const hasPostgreSql = () => folder !== undefined || Boolean(missing("PostgreSQL's initdb"));

/** Spawn options for a user without rights. PostgreSQL refuses to run as root. */
export function unprivileged() {
  const idOf = (flag) => Number(execFileSync('id', [flag, 'nobody']));
  return process.getuid() === 0 ? { uid: idOf('-u'), gid: idOf('-g') } : {};
}

/** A cluster of the test's own on a free loopback port, which it may stop and start again. */
export async function startPostgreSql() {
  const [port, user] = [await freePort(), unprivileged()];
  const data = mkdtempSync(join(tmpdir(), 'partita-postgresql-'));
  chownSync(data, user.uid ?? -1, user.gid ?? -1);
  const run = (tool, ...words) =>
    promisify(execFile)(join(folder, tool), ['-D', data, ...words], { ...user, cwd: data });
  const settings = `-p ${port} -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c shared_buffers=16MB -c fsync=off`;
  const server = {
    url: `postgresql://postgres@127.0.0.1:${port}/postgres`,
    start: () => run('pg_ctl', 'start', '-w', '-l', join(data, 'log'), '-o', settings),
    /** `fast` tells the clients, and `immediate` is a crash. */
    stop: (mode) => run('pg_ctl', 'stop', '-w', '-m', mode),
    async remove() {
      await server.stop('immediate').catch(() => {});
      rmSync(data, { recursive: true, force: true });
    },
  };
  await run('initdb', '--no-sync', '--no-locale', '-E', 'UTF8', '-A', 'trust', '-U', 'postgres');
  await server.start();
  return server;
}
