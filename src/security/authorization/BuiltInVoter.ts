import { SecurityError } from '../SecurityError.ts';
import type { Token } from '../Token.ts';
import type { RoleHierarchy } from './RoleHierarchy.ts';
import type { VoterInterface } from './VoterInterface.ts';

const STATES = new Map<string, (token: Token) => boolean>([
  ['PUBLIC_ACCESS', () => true],
  ['IS_AUTHENTICATED', ({ user }) => user !== null],
  ['IS_AUTHENTICATED_REMEMBERED', ({ user }) => user !== null],
  ['IS_AUTHENTICATED_FULLY', ({ isFullyAuthenticated }) => isFullyAuthenticated],
  ['IS_REMEMBERED', ({ isRemembered }) => isRemembered],
  ['IS_IMPERSONATOR', ({ originalToken }) => originalToken !== undefined],
]);

/** Votes on roles, and on how the user was authenticated. */
export class BuiltInVoter implements VoterInterface {
  constructor(private readonly hierarchy: RoleHierarchy) {}

  vote(token: Token, _subject: unknown, attribute: string): boolean | undefined {
    if (attribute === 'IS_AUTHENTICATED_ANONYMOUSLY') {
      // Abstaining would deny everybody, which is the opposite of what older Symfony means by it.
      throw new SecurityError('invalid_rule', `Write PUBLIC_ACCESS in place of ${attribute}.`);
    }
    return attribute.startsWith('ROLE_')
      ? this.hierarchy.includes(token.roles, attribute)
      : STATES.get(attribute)?.(token);
  }
}
