import { Autowire } from 'partita';
import { AccountStatusError, type UserCheckerInterface, type UserInterface } from 'partita/security';

/** The accounts of the sample posts. Their password is public, so it works only in `dev` and `test`. */
export class DemoAccounts implements UserCheckerInterface {
  readonly all = [
    { email: 'editor@example.com', displayName: 'Demo Editor', directRoles: ['ROLE_EDITOR'] },
    { email: 'author@example.com', displayName: 'Demo Author', directRoles: [] },
  ];

  /** Null in any other environment. */
  readonly password: string | null;

  constructor(@Autowire('%kernel.environment%') environment: string) {
    this.password = ['dev', 'test'].includes(environment) ? 'partita-demo' : null;
  }

  /** Production may be pointed at a database that was filled in development. */
  checkPreAuth(user: UserInterface): void {
    if (this.password === null && this.all.some(({ email }) => email === user.userIdentifier.toLowerCase())) {
      throw new AccountStatusError();
    }
  }
}
