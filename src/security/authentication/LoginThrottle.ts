import type { Request } from '../../http-foundation/index.ts';
import { clientKeyOf, type RateLimiter } from '../../rate-limiter/index.ts';
import { TooManyLoginAttemptsError } from './errors.ts';

/** Spellings that a database may take for one name share one count. */
function fold(identifier: string): string {
  return identifier.slice(0, 4096).normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase().trim();
}

/** Limits failed logins for each name from each client, and for each client as a whole. */
export class LoginThrottle {
  private readonly queues = new Map<string, Promise<unknown>>();

  constructor(
    private readonly byName: RateLimiter,
    private readonly byClient: RateLimiter,
  ) {}

  /**
   * An attempt is counted before it runs, so that a burst gets no more tries than a sequence, and is given back when it
   * succeeds. Those for one name take turns, so that parallel requests with the right password do not use up the limit.
   */
  guard<T>(request: Request, identifier: string, attempt: () => Promise<T>): Promise<T> {
    const client = clientKeyOf(request);
    const key = `${client} ${fold(identifier)}`;
    const result = (this.queues.get(key) ?? Promise.resolve()).then(() => this.count(client, key, attempt));
    const leave = (): unknown => this.queues.get(key) === turn && this.queues.delete(key);
    const turn: Promise<unknown> = result.then(leave, leave);
    this.queues.set(key, turn);
    return result;
  }

  private async count<T>(client: string, key: string, attempt: () => Promise<T>): Promise<T> {
    const overall = await this.byClient.consume(client);
    if (!overall.isAccepted) {
      throw new TooManyLoginAttemptsError(overall.retryAfter);
    }
    const named = await this.byName.consume(key);
    if (!named.isAccepted) {
      // One person who keeps trying must not lock out everyone behind the same address.
      await this.byClient.refund(client);
      throw new TooManyLoginAttemptsError(named.retryAfter);
    }
    const result = await attempt();
    // Earlier failures stay: a login to an account of the client's own, whose name may fold alike, must buy no guesses.
    await Promise.all([this.byName.refund(key), this.byClient.refund(client)]);
    return result;
  }
}
