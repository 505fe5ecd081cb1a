import type { Request } from '../../http-foundation/index.ts';
import type { Csrf } from '../firewall/Csrf.ts';
import type { UserPasswordHasher } from '../password/UserPasswordHasher.ts';
import { SecurityError } from '../SecurityError.ts';
import type { Accounts } from '../user/Accounts.ts';
import type { UserInterface } from '../user/UserInterface.ts';
import type { Passport } from './AuthenticatorInterface.ts';
import { AuthenticationError, BadCredentialsError } from './errors.ts';
import type { LoginThrottle } from './LoginThrottle.ts';

/** A passport whose password came out undefined must not pass for one that needs none. */
function assertComplete({ identifier, credentials }: Passport): void {
  const hasProof =
    credentials === 'verified' || typeof credentials === 'function' || typeof credentials?.password === 'string';
  if (typeof identifier !== 'string' || !hasProof) {
    throw new SecurityError(
      'invalid_passport',
      `A passport needs an "identifier" that is text, and as "credentials" { password: text }, a function or 'verified'.`,
    );
  }
}

/** Turns a passport into a user, or throws an `AuthenticationError`. */
export class PassportChecker {
  constructor(
    private readonly accounts: Accounts,
    private readonly hasher: UserPasswordHasher,
    private readonly csrf: Csrf,
    private readonly throttle: LoginThrottle | undefined,
  ) {}

  async check(request: Request, passport: Passport): Promise<UserInterface> {
    assertComplete(passport);
    const { identifier, credentials, csrf } = passport;
    if (csrf !== undefined && !(await this.csrf.isValid(csrf.id, csrf.token))) {
      throw new AuthenticationError('The form has expired. Please send it again.');
    }
    const identify = (): Promise<UserInterface> => this.identify(passport);
    const user = await (credentials === 'verified' || this.throttle === undefined
      ? identify()
      : this.throttle.guard(request, identifier, identify));
    const refusal = await this.accounts.refusalOf(user, 'after');
    if (refusal !== undefined) {
      throw refusal;
    }
    if (typeof credentials === 'object' && passport.loadUser === undefined) {
      await this.upgrade(user, credentials.password);
    }
    return user;
  }

  private async identify({ identifier, credentials, loadUser }: Passport): Promise<UserInterface> {
    const user = await (loadUser ? loadUser(identifier) : this.accounts.find(identifier));
    const refusal = user ? await this.accounts.refusalOf(user, 'before') : new Error('There is no such user.');
    // A password is hashed whatever came before, so that the time of the answer does not give the reason away.
    const isProven =
      typeof credentials === 'object'
        ? await this.hasher.isPasswordValid(user, credentials.password)
        : refusal === undefined && (credentials === 'verified' || (await credentials(user!)));
    if (refusal !== undefined || isProven !== true) {
      throw new BadCredentialsError(refusal && { cause: refusal });
    }
    return user!;
  }

  private async upgrade(user: UserInterface, password: string): Promise<void> {
    const { provider } = this.accounts;
    if (provider.upgradePassword !== undefined && this.hasher.needsRehash(user)) {
      await provider.upgradePassword(user, await this.hasher.hashPassword(user, password));
    }
  }
}
