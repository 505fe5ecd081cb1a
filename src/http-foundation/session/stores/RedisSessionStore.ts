import { setTimeout as sleep } from 'node:timers/promises';
import type { Redis } from 'ioredis';
import { messageOf } from '../../../support/index.ts';
import { HttpFoundationError } from '../../errors/HttpFoundationError.ts';
import type { SessionStoreInterface } from '../SessionStoreInterface.ts';
import { KeyedQueue } from './KeyedQueue.ts';

const TIMEOUT_MS = 2000;
const MAX_ATTEMPTS = 200;

const REPLACE_IF_UNCHANGED = `
if redis.call('GET', KEYS[1]) ~= ARGV[1] then return 0 end
redis.call('SET', KEYS[1], ARGV[2], 'PX', ARGV[3])
return 1`;

function milliseconds(seconds: number): number {
  return Math.ceil(seconds * 1000);
}

/** Sessions in Redis 6.2 or later, for any number of machines. It connects on first use, and again after a failure. */
export class RedisSessionStore implements SessionStoreInterface {
  private readonly queue = new KeyedQueue();
  private connection: Promise<Redis> | undefined;

  constructor(
    private readonly url: URL,
    private readonly prefix: string,
  ) {}

  async read(key: string, lifetime: number): Promise<string | undefined> {
    return (await this.run((redis) => redis.getex(this.prefix + key, 'PX', milliseconds(lifetime)))) ?? undefined;
  }

  async create(key: string, text: string, lifetime: number): Promise<void> {
    await this.run((redis) => redis.set(this.prefix + key, text, 'PX', milliseconds(lifetime)));
  }

  modify(key: string, change: (text: string) => string, lifetime: number): Promise<boolean> {
    return this.queue.run(key, async () => {
      for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
        const text = await this.read(key, lifetime);
        if (text === undefined) {
          return false;
        }
        const values = [text, change(text), milliseconds(lifetime)];
        if (await this.run((redis) => redis.eval(REPLACE_IF_UNCHANGED, 1, this.prefix + key, ...values))) {
          return true;
        }
        await sleep(Math.random() * Math.min(attempt, 20));
      }
      throw new HttpFoundationError(
        'session_store',
        `Other processes changed the session ${MAX_ATTEMPTS} times in a row.`,
      );
    });
  }

  async destroy(key: string): Promise<string | undefined> {
    return (await this.run((redis) => redis.getdel(this.prefix + key))) ?? undefined;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    (await this.connection?.catch(() => undefined))?.disconnect();
  }

  private async run<T>(command: (redis: Redis) => Promise<T>): Promise<T> {
    const connection = (this.connection ??= this.connect());
    try {
      return await command(await connection);
    } catch (cause) {
      // A server that has gone silent never closes the connection itself.
      if (this.connection === connection && (cause as Error).name !== 'ReplyError') {
        this.connection = undefined;
        void connection.then((redis) => redis.disconnect(), messageOf);
      }
      throw new HttpFoundationError(
        'session_store',
        `The session store at ${this.url.host} failed: ${messageOf(cause)}`,
      );
    }
  }

  private async connect(): Promise<Redis> {
    const { Redis } = await import('ioredis');
    // No retries: a request fails promptly, and a write that was reported as failed never runs later.
    const redis = new Redis(this.url.href, {
      lazyConnect: true,
      retryStrategy: null,
      connectTimeout: TIMEOUT_MS,
      commandTimeout: TIMEOUT_MS,
      disconnectTimeout: 0,
      protocol: 2,
    });
    const connection = this.connection;
    redis.once('end', () => {
      if (this.connection === connection) {
        this.connection = undefined;
      }
    });
    try {
      await new Promise((resolve, reject) => void redis.on('error', reject).connect().then(resolve, reject));
    } catch (error) {
      redis.disconnect();
      throw error;
    }
    redis.stream.unref();
    return redis;
  }
}
