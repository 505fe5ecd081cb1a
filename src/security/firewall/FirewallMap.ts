import type { ServiceLocator } from '../../dependency-injection/index.ts';
import type { Request } from '../../http-foundation/index.ts';
import { decodePath } from '../../routing/index.ts';
import { runInScope, Scope, Scoped } from '../../scope/index.ts';
import { didYouMean, type MaybePromise } from '../../support/index.ts';
import { SecurityError } from '../SecurityError.ts';
import { Token } from '../Token.ts';
import { compileMatcher, type Matcher, type RequestPattern } from './compileMatcher.ts';
import type { Firewall } from './Firewall.ts';
import { Visit } from './Visit.ts';

export interface FirewallEntry {
  readonly name: string;
  readonly pattern: RequestPattern;
  /** False for `security: false`. */
  readonly isSecured: boolean;
  /** Its paths for login and logout. */
  readonly endpoints: readonly string[];
}

/** Finds the firewall of a request, and through it the token. */
export class FirewallMap {
  private readonly entries: ReadonlyArray<FirewallEntry & { readonly matches: Matcher }>;
  private readonly endpoints: ReadonlySet<string | undefined>;
  private readonly visits = new WeakMap<Request, Visit>();
  private readonly override = new Scoped<Token>('The security token');

  constructor(
    entries: readonly FirewallEntry[],
    private readonly firewalls: ServiceLocator<Firewall>,
  ) {
    this.entries = entries.map((entry) => ({ ...entry, matches: compileMatcher(entry.pattern) }));
    this.endpoints = new Set(entries.flatMap(({ endpoints }) => endpoints));
  }

  /** Whether the request is for a login or logout path of any firewall. */
  isEndpoint(request: Request): boolean {
    return this.endpoints.has(decodePath(request.pathInfo));
  }

  /** The first firewall that fits. */
  match(request: Request, path: string): FirewallEntry | undefined {
    for (const entry of this.entries) {
      if (entry.matches(request, path)) {
        return entry;
      }
    }
    return undefined;
  }

  get(name: string): MaybePromise<Firewall> {
    if (!this.firewalls.has(name)) {
      const { keys } = this.firewalls;
      const hint = didYouMean(name, keys) || ` There are: ${keys.join(', ') || 'none'}.`;
      throw new SecurityError('no_firewall', `There is no firewall "${name}" that has users.${hint}`);
    }
    return this.firewalls.get(name);
  }

  /** The request's visit, if anything has needed one. */
  findVisit(request: Request): Visit | undefined {
    return this.visits.get(request);
  }

  visitOf(request: Request): Visit {
    let visit = this.visits.get(request);
    if (visit === undefined) {
      const path = decodePath(request.pathInfo);
      const entry = path === undefined ? undefined : this.match(request, path);
      visit = new Visit(request, entry?.isSecured ? entry.name : undefined);
      this.visits.set(request, visit);
    }
    return visit;
  }

  /** Gives a sub-request the user of the request that started it. */
  share(subRequest: Request, parent: Request): void {
    this.visits.set(subRequest, this.visitOf(parent));
  }

  tokenOf(request: Request | undefined): MaybePromise<Token> {
    const forced = this.override.peek();
    if (forced !== undefined || request === undefined) {
      return forced ?? Token.ANONYMOUS;
    }
    const visit = this.visitOf(request);
    return (visit.token ??= visit.firewall === undefined ? Token.ANONYMOUS : this.resume(visit, visit.firewall));
  }

  /** Overrides the token for `work` and all that it starts. */
  withToken<T>(token: Token, work: () => MaybePromise<T>): MaybePromise<T> {
    const run = (): MaybePromise<T> => this.override.run(token, work);
    return Scope.current === undefined ? runInScope(run) : run();
  }

  private async resume(visit: Visit, name: string): Promise<Token> {
    return (await this.get(name)).resume(visit);
  }
}
