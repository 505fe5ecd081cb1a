import type { ServiceLocator } from '../dependency-injection/index.ts';
import { AsEventListener } from '../event-dispatcher/index.ts';
import type { Request } from '../http-foundation/index.ts';
import type { Action, ControllerEvent } from '../http-kernel/index.ts';
import type { MaybePromise } from '../support/index.ts';
import { clientKeyOf } from './clientKeyOf.ts';
import { RateLimit, type RateLimitOptions } from './RateLimit.ts';
import type { RateLimiter } from './RateLimiter.ts';

type Limit = RateLimitOptions & { limiter: string };

interface Users {
  getUser(): Promise<{ readonly userIdentifier: string } | null>;
}

/** Enforces `@RateLimit`, before the action's arguments are loaded. */
export class RateLimitListener {
  private readonly limits = new WeakMap<Action, readonly Limit[]>();

  constructor(
    private readonly limiters: ServiceLocator<RateLimiter>,
    private readonly users?: Users,
  ) {}

  @AsEventListener({ priority: -64 })
  check({ request, action }: ControllerEvent): MaybePromise<void> {
    let limits = this.limits.get(action);
    if (limits === undefined) {
      limits = action.attributes(RateLimit);
      this.limits.set(action, limits);
    }
    return limits.length === 0 ? undefined : this.enforce(limits, request);
  }

  private async enforce(limits: readonly Limit[], request: Request): Promise<void> {
    const names = request.method === 'HEAD' ? ['HEAD', 'GET'] : [request.method];
    for (const { limiter, key, tokens, methods } of limits) {
      if (!methods?.length || methods.some((method) => names.includes(method.toUpperCase()))) {
        const counted = await this.keyOf(request, key);
        (await (await this.limiters.get(limiter)).consume(counted, tokens)).ensureAccepted();
      }
    }
  }

  /** Each kind has a prefix, so that no name or header can stand for somebody's address. */
  private async keyOf(request: Request, key: Limit['key']): Promise<string> {
    if (typeof key === 'function') {
      return `key ${await key(request)}`;
    }
    const user = key === 'user' ? await this.users?.getUser() : undefined;
    return user ? `user ${user.userIdentifier}` : `ip ${clientKeyOf(request)}`;
  }
}
