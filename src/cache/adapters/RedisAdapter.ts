import type { Redis, RedisOptions } from 'ioredis';
import type { CacheAdapterInterface } from './CacheAdapterInterface.ts';
import type { Connection, Link } from './Connection.ts';
import { inBatches } from './inBatches.ts';

/** Its arguments are the expected text, the new text and the lifetime, each empty for none. */
const SWAP_SCRIPT = `
if (redis.call('GET', KEYS[1]) or '') ~= ARGV[1] then return 0 end
if ARGV[2] == '' then redis.call('DEL', KEYS[1])
elseif ARGV[3] == '' then redis.call('SET', KEYS[1], ARGV[2])
else redis.call('SET', KEYS[1], ARGV[2], 'PX', ARGV[3]) end
return 1`;

type Server = Pick<RedisOptions, 'host' | 'port' | 'db' | 'username' | 'password' | 'tls'>;

function millisecondsOf(ttl: number): number | undefined {
  const milliseconds = Math.ceil(ttl * 1000);
  return Number.isSafeInteger(milliseconds) ? milliseconds : undefined;
}

export async function openRedis({ db = 0, ...server }: Server): Promise<Link<Redis>> {
  const { Redis } = await import('ioredis');
  // Nothing is queued or sent again: a command that was reported as failed must not run much later.
  const client = new Redis({
    ...server,
    lazyConnect: true,
    enableOfflineQueue: false,
    autoResendUnfulfilledCommands: false,
    retryStrategy: null,
    maintNotifications: 'disabled',
    disableClientInfo: true,
    disconnectTimeout: 0,
    protocol: 2,
  });
  const ready = new Promise((resolve, reject) => {
    // The event has the reason (refused, wrong password), which connect() does not.
    client.on('error', reject);
    client.connect().then(resolve, reject);
  });
  return {
    client,
    // Left to the client, a database that does not exist would mean database 0.
    ready: ready.then(() => (db === 0 ? undefined : client.select(db))).then(() => client.stream.unref()),
    isOpen: () => client.status === 'ready',
    close: () => client.disconnect(),
  };
}

/** A store on one Redis server, which many machines can share. */
export class RedisAdapter implements CacheAdapterInterface {
  constructor(
    readonly description: string,
    private readonly connection: Connection<Redis>,
  ) {}

  async read(keys: readonly string[]): Promise<Array<string | undefined>> {
    const texts = await inBatches(keys, (batch) => this.connection.run((redis) => redis.mget(batch)));
    return texts.flat().map((text) => text ?? undefined);
  }

  async write(texts: ReadonlyArray<readonly [string, string]>, ttl: number): Promise<void> {
    const lifetime = millisecondsOf(ttl);
    await inBatches(texts, (batch) =>
      this.connection.run((redis) =>
        Promise.all(
          batch.map(([key, text]) => (lifetime ? redis.set(key, text, 'PX', lifetime) : redis.set(key, text))),
        ),
      ),
    );
  }

  async swap(key: string, expected: string | undefined, text: string | undefined, ttl: number): Promise<boolean> {
    const values = [expected ?? '', text ?? '', millisecondsOf(ttl) ?? ''];
    return (await this.connection.run((redis) => redis.eval(SWAP_SCRIPT, 1, key, ...values))) === 1;
  }

  async delete(keys: readonly string[]): Promise<number> {
    const counts = await inBatches(keys, (batch) => this.connection.run((redis) => redis.unlink(batch)));
    return counts.reduce((sum, count) => sum + count, 0);
  }

  async *scan(prefix: string): AsyncIterable<string[]> {
    const pattern = `${prefix.replace(/[\\*?[\]]/g, '\\$&')}*`;
    let cursor = '0';
    do {
      const [next, keys] = await this.connection.run((redis) => redis.scan(cursor, 'MATCH', pattern, 'COUNT', 1000));
      cursor = next;
      yield keys;
    } while (cursor !== '0');
  }

  close(): Promise<void> {
    return this.connection.close();
  }
}
