import type { Redis } from 'ioredis';
import type { RateLimiterMemory, RateLimiterRedis } from 'rate-limiter-flexible';
import { messageOf } from '../support/index.ts';
import { RateLimiterError } from './RateLimiterError.ts';

/** The longest that one timer of Node can wait. */
const MAX_MEMORY_SECONDS = Math.floor(2 ** 31 / 1000);

type Backend = RateLimiterMemory | RateLimiterRedis;

/** Counters that each expire a fixed time after their first use. */
export interface Counters {
  add(key: string, amount: number): Promise<{ count: number; expiresIn: number }>;
  read(key: string): Promise<number>;
  remove(key: string): Promise<unknown>;
}

interface RedisConnection {
  run<T>(command: (client: Redis) => Promise<T>): Promise<T>;
  close(): Promise<void>;
}

/** Where limiters count: `memory://` for one process, or `redis://host` for many. Nothing is loaded before first use. */
export class RateLimitStore {
  private readonly redisDsn: string | undefined;
  private connection: Promise<RedisConnection> | undefined;

  /** @param prefix Keeps applications apart on one Redis. */
  constructor(
    dsn = 'memory://',
    private readonly prefix = 'app',
  ) {
    if (!/^(memory:\/\/$|rediss?:\/\/.)/.test(dsn.trim())) {
      throw new RateLimiterError(
        'invalid_limiter_dsn',
        'The DSN of the rate limiter must be memory://, redis://host or rediss://host.',
      );
    }
    this.redisDsn = dsn.trim() === 'memory://' ? undefined : dsn.trim();
  }

  /** @internal */
  open(name: string, seconds: number): Counters {
    const options = { keyPrefix: `${this.prefix}:rate:1:${name}:${seconds}`, points: 1, duration: seconds };
    if (this.redisDsn === undefined && seconds > MAX_MEMORY_SECONDS) {
      throw new RateLimiterError(
        'invalid_limiter',
        `The limiter "${name}" would keep counts in memory for more than 24 days. Shorten its interval, or use Redis.`,
      );
    }
    const run = this.redisDsn === undefined ? inMemory(options) : this.inRedis(this.redisDsn, options);
    return {
      async add(key, amount) {
        const result = await run((backend) =>
          amount < 0 ? backend.reward(key, -amount) : backend.penalty(key, amount),
        );
        return { count: result.consumedPoints, expiresIn: result.msBeforeNext };
      },
      read: async (key) => (await run((backend) => backend.get(key)))?.consumedPoints ?? 0,
      remove: (key) => run((backend) => backend.delete(key)),
    };
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await (await this.connection?.catch(() => undefined))?.close();
  }

  private inRedis(dsn: string, options: BackendOptions): Run {
    const backends = new WeakMap<Redis, Backend>();
    return async (command) => {
      const { RateLimiterRedis } = await import('rate-limiter-flexible');
      try {
        this.connection ??= import('../cache/index.ts').then(({ connectRedis }) => connectRedis(dsn));
        return await (
          await this.connection
        ).run((client) => {
          const backend = backends.get(client) ?? new RateLimiterRedis({ ...options, storeClient: client });
          backends.set(client, backend);
          return command(backend);
        });
      } catch (cause) {
        const message = `The rate limiter cannot count in Redis at ${URL.parse(dsn)?.host ?? 'its DSN'}: ${messageOf(cause)}`;
        throw new RateLimiterError('limiter_store', message, { cause });
      }
    };
  }
}

type BackendOptions = ConstructorParameters<typeof RateLimiterMemory>[0];
type Run = <T>(command: (backend: Backend) => Promise<T>) => Promise<T>;

function inMemory(options: BackendOptions): Run {
  let backend: Promise<Backend> | undefined;
  return async (command) => {
    backend ??= import('rate-limiter-flexible').then(({ RateLimiterMemory }) => new RateLimiterMemory(options));
    return command(await backend);
  };
}
