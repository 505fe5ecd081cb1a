import { hash } from 'node:crypto';
import { parseInterval } from './parseInterval.ts';
import { RateLimiterError } from './RateLimiterError.ts';
import { RateLimitResult } from './RateLimitResult.ts';
import { type Counters, RateLimitStore } from './RateLimitStore.ts';

export interface RateLimiterOptions {
  /** Keeps its counts apart from those of other limiters in the store. */
  name: string;
  /** By default `fixed_window`. */
  policy?: 'fixed_window' | 'sliding_window' | 'no_limit' | undefined;
  limit: number;
  /** Seconds, or text such as `'15 minutes'`. */
  interval: number | string;
}

function wholeSeconds(milliseconds: number): number {
  return Math.max(1, Math.ceil(milliseconds / 1000));
}

/** Allows each key so many calls in an interval. Counting is atomic, so parallel calls cannot pass the limit. */
export class RateLimiter {
  readonly limit: number;
  private readonly policy: NonNullable<RateLimiterOptions['policy']>;
  private readonly milliseconds: number;
  private readonly counters: Counters;

  constructor(options: RateLimiterOptions, store: RateLimitStore = new RateLimitStore()) {
    const { name, policy = 'fixed_window', limit } = options;
    if (!Number.isSafeInteger(limit) || limit < 1) {
      throw new RateLimiterError(
        'invalid_limiter',
        `The limit of "${name}" must be a whole number above 0, and is ${limit}.`,
      );
    }
    const seconds = parseInterval(options.interval);
    this.limit = limit;
    this.policy = policy;
    this.milliseconds = seconds * 1000;
    // A sliding window still reads its count during the next one.
    this.counters = store.open(name, policy === 'sliding_window' ? seconds * 2 : seconds);
  }

  /** Counts a call, or `tokens` of them, for a key. A refused call uses nothing up. */
  async consume(key: string, tokens = 1): Promise<RateLimitResult> {
    const { limit } = this;
    if (this.policy === 'no_limit') {
      return new RateLimitResult(true, Infinity, Infinity, 0);
    }
    this.checkTokens(tokens);
    const now = Date.now();
    const current = this.counterOf(key, now);
    const [{ count, expiresIn }, earlier] = await Promise.all([
      this.counters.add(current, tokens),
      this.policy === 'sliding_window' ? this.counters.read(this.counterOf(key, now - this.milliseconds)) : 0,
    ]);
    const left = this.milliseconds - (now % this.milliseconds);
    const used = count + Math.floor((earlier * left) / this.milliseconds);
    if (used <= limit) {
      return new RateLimitResult(true, limit, limit - used, 0);
    }
    await this.giveBack(current, tokens);
    const wait = this.policy === 'sliding_window' ? this.slidingWait(count, earlier, tokens, left) : expiresIn;
    return new RateLimitResult(false, limit, Math.max(0, limit - used + tokens), wholeSeconds(wait));
  }

  /** Gives back what `consume` took, for a call that turned out not to count. */
  async refund(key: string, tokens = 1): Promise<void> {
    if (this.policy !== 'no_limit') {
      this.checkTokens(tokens);
      await this.giveBack(this.counterOf(key, Date.now()), tokens);
    }
  }

  /** Forgets all calls of a key. */
  async reset(key: string): Promise<void> {
    const now = Date.now();
    const counters = new Set([this.counterOf(key, now), this.counterOf(key, now - this.milliseconds)]);
    if (this.policy !== 'no_limit') {
      await Promise.all([...counters].map((counter) => this.counters.remove(counter)));
    }
  }

  private checkTokens(tokens: number): void {
    if (!Number.isInteger(tokens) || tokens < 1 || tokens > this.limit) {
      throw new RateLimiterError(
        'invalid_limiter',
        `A call takes 1 to ${this.limit} whole tokens here, and not ${tokens}.`,
      );
    }
  }

  /** Keys are hashed: they come from clients, and may be long or personal. */
  private counterOf(key: string, time: number): string {
    const digest = hash('sha256', String(key), 'base64url').slice(0, 22);
    return this.policy === 'sliding_window' ? `${digest}:${Math.floor(time / this.milliseconds)}` : digest;
  }

  private async giveBack(counter: string, tokens: number): Promise<void> {
    const { count } = await this.counters.add(counter, -tokens);
    // The window has ended meanwhile, and the new one must not start with credit.
    if (count < 0) {
      await this.counters.add(counter, Math.min(-count, tokens));
    }
  }

  /** The milliseconds until enough of the earlier window, or else of this one, has slid out. */
  private slidingWait(count: number, earlier: number, tokens: number, left: number): number {
    const { limit, milliseconds } = this;
    return count <= limit
      ? left + 1 - (milliseconds * (limit - count + 1)) / earlier
      : left + 1 + milliseconds * (1 - (limit - tokens + 1) / (count - tokens));
  }
}
