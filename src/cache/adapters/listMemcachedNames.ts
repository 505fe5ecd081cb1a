import { connect } from 'node:net';
import { unescape } from 'node:querystring';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { CacheError } from '../CacheError.ts';

const BUSY_ATTEMPTS = 100;
/** The crawler may be silent for a while on a large server. */
const PATIENCE = 10;

interface Server {
  readonly host: string;
  readonly port: number;
}

/** Undefined when the server's one crawler is busy. */
async function dump(server: Server, prefix: string, timeout: number): Promise<string[] | undefined> {
  const socket = connect(server);
  socket.setTimeout(timeout * 1000, () => socket.destroy(new Error(`no answer within ${timeout} s`)));
  // The hash table is walked, not the LRU lists, in which an item that is being read can move and be missed.
  socket.write('lru_crawler metadump hash\r\n');
  const names: string[] = [];
  try {
    for await (const line of createInterface({ input: socket, crlfDelay: Infinity })) {
      if (line === 'END' || line.startsWith('BUSY')) {
        return line === 'END' ? names : undefined;
      }
      if (!line.startsWith('key=')) {
        throw new CacheError(
          'cache_unsupported',
          `Memcached at ${server.host}:${server.port} does not list its keys ("${line}"), which clearing, counting and ` +
            'deleting by pattern need. Allow "lru_crawler metadump" there, or invalidate by tags.',
        );
      }
      const name = unescape(line.slice('key='.length, line.indexOf(' ')));
      if (name.startsWith(prefix)) {
        names.push(name);
      }
    }
    throw new Error('the connection closed while keys were listed');
  } finally {
    socket.destroy();
  }
}

/** The names that start so. The client library cannot read this reply, so it gets a socket of its own. */
export async function listMemcachedNames(server: Server, prefix: string, timeout: number): Promise<string[]> {
  for (let attempt = 0; attempt < BUSY_ATTEMPTS; attempt++) {
    const names = await dump(server, prefix, timeout * PATIENCE);
    if (names !== undefined) {
      return names;
    }
    await sleep(attempt + 1);
  }
  throw new Error('the server stayed too busy to list its keys');
}
