import { channel } from 'node:diagnostics_channel';
import type { Expression, ExpressionLanguage } from '../../expression-language/index.ts';
import type { RequestStack } from '../../http-foundation/index.ts';
import type { MaybePromise } from '../../support/index.ts';
import { SecurityError } from '../SecurityError.ts';
import type { Token } from '../Token.ts';
import { BuiltInVoter } from './BuiltInVoter.ts';
import { RoleHierarchy } from './RoleHierarchy.ts';
import {
  type AccessDecisionStrategyInterface,
  createStrategy,
  type StrategyName,
  type StrategyOptions,
} from './strategies.ts';
import type { AccessAttribute, VoterInterface } from './VoterInterface.ts';

const VARIABLES = ['user', 'token', 'role_names', 'subject', 'object', 'request', 'args'];
const decisions = channel('partita.access_decision');

type Votes = Array<{ voter: VoterInterface; vote: boolean | undefined }>;

export interface AccessDecisionOptions extends StrategyOptions {
  /** By default `affirmative`. */
  readonly strategy?: StrategyName | AccessDecisionStrategyInterface | undefined;
  /** In order; each is loaded when it is first asked. The voter for roles and `IS_...` comes before them. */
  readonly voters?: ReadonlyArray<() => MaybePromise<VoterInterface>> | undefined;
  readonly hierarchy?: RoleHierarchy | undefined;
  /** Gives expressions their `request`. */
  readonly requests?: RequestStack | undefined;
}

/** Asks the voters. A voter that needs another decision injects this, and passes on its own token. */
export class AccessDecisionManager {
  private readonly strategy: AccessDecisionStrategyInterface;
  private readonly hierarchy: RoleHierarchy;
  private readonly voters: ReadonlyArray<() => MaybePromise<VoterInterface>>;
  private readonly requests: RequestStack | undefined;
  private language: Promise<ExpressionLanguage> | undefined;

  /** @internal */
  constructor(options: AccessDecisionOptions = {}) {
    const { strategy = 'affirmative', hierarchy = new RoleHierarchy(), voters = [] } = options;
    const builtIn = new BuiltInVoter(hierarchy);
    this.strategy = typeof strategy === 'string' ? createStrategy(strategy, options) : strategy;
    this.hierarchy = hierarchy;
    this.voters = [() => builtIn, ...voters];
    this.requests = options.requests;
  }

  /** Whether the token has the attribute. `args` is that variable of an expression. */
  decide(token: Token, attribute: AccessAttribute, subject?: unknown, args: object = {}): Promise<boolean> {
    if (!decisions.hasSubscribers) {
      return this.judge(token, attribute, subject, args);
    }
    const votes: Votes = [];
    return this.judge(token, attribute, subject, args, votes).then((isGranted) => {
      decisions.publish({ attribute, subject, votes, isGranted });
      return isGranted;
    });
  }

  /** @internal Checks the syntax, the variables and the functions of an expression. */
  async compile(expression: string): Promise<Expression> {
    return (await (this.language ??= this.createLanguage())).compile(expression, VARIABLES);
  }

  private async judge(
    token: Token,
    attribute: AccessAttribute,
    subject: unknown,
    args: object,
    votes?: Votes,
  ): Promise<boolean> {
    if (typeof attribute === 'string') {
      return (await this.strategy.decide(this.votesOn(token, attribute, subject, votes))) === true;
    }
    if (typeof attribute?.expression !== 'string') {
      throw new SecurityError(
        'invalid_rule',
        `What is checked is one name, such as "ROLE_ADMIN", or { expression: '...' }, and not ${JSON.stringify(attribute)}. For either of two roles, check each.`,
      );
    }
    return (await this.compile(attribute.expression)).testAsync({
      user: token.user,
      token,
      role_names: this.hierarchy.getReachableRoleNames(token.roles),
      subject: subject ?? null,
      object: subject ?? null,
      request: this.requests?.current ?? null,
      args,
    });
  }

  private async *votesOn(token: Token, attribute: string, subject: unknown, votes?: Votes): AsyncIterable<boolean> {
    for (const load of this.voters) {
      const voter = await load();
      const vote = await voter.vote(token, subject, attribute);
      votes?.push({ voter, vote });
      if (vote !== undefined) {
        yield vote === true;
      }
    }
  }

  private async createLanguage(): Promise<ExpressionLanguage> {
    const language = new (await import('../../expression-language/index.ts')).ExpressionLanguage();
    const functions: Record<string, (variables: { token: Token }, attribute: string, subject: unknown) => unknown> = {
      is_granted: ({ token }, attribute, subject) => this.decide(token, attribute, subject),
      is_authenticated: ({ token }) => token.user !== null,
      is_fully_authenticated: ({ token }) => token.isFullyAuthenticated,
      is_remember_me: ({ token }) => token.isRemembered,
    };
    for (const [name, callback] of Object.entries(functions)) {
      language.register(name, callback, { needsVariables: true });
    }
    return language;
  }
}
