import type { MaybePromise } from '../../support/index.ts';
import type { Token } from '../Token.ts';
import type { VoterInterface } from './VoterInterface.ts';

/** A voter for some attributes and subjects, which abstains on all others. Every service that extends it is asked. */
export abstract class Voter<Subject = unknown> implements VoterInterface {
  async vote(token: Token, subject: unknown, attribute: string): Promise<boolean | undefined> {
    if (!this.supports(attribute, subject)) {
      return undefined;
    }
    return (await this.voteOnAttribute(attribute, subject as Subject, token)) === true;
  }

  /** Whether this voter decides the attribute for that subject. */
  protected abstract supports(attribute: string, subject: unknown): boolean;

  /** Whether to grant it. `token.user` is null for a visitor who is not logged in. */
  protected abstract voteOnAttribute(attribute: string, subject: Subject, token: Token): MaybePromise<boolean>;
}
