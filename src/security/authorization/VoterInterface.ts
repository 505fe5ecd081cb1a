import type { MaybePromise } from '../../support/index.ts';
import type { Token } from '../Token.ts';

/** A role (`ROLE_ADMIN`), a state (`IS_AUTHENTICATED`), a permission that a voter knows (`EDIT`), or an expression. */
export type AccessAttribute = string | { readonly expression: string };

/** Has a say in access decisions. Most voters extend `Voter` instead. */
export interface VoterInterface {
  /** True grants, false denies, and undefined abstains. */
  vote(token: Token, subject: unknown, attribute: string): MaybePromise<boolean | undefined>;
}
