import { RememberMe } from '../authentication/RememberMe.ts';
import { SessionLogin } from '../authentication/SessionLogin.ts';
import type { UserPasswordHasher } from '../password/UserPasswordHasher.ts';
import { Token } from '../Token.ts';
import { type Accounts, credentialsOf } from '../user/Accounts.ts';
import { passwordOf, type UserInterface } from '../user/UserInterface.ts';
import type { Csrf } from './Csrf.ts';
import type { FirewallOptions } from './FirewallOptions.ts';
import type { KeptLogin, Visit } from './Visit.ts';

function usersIn({ user, originalToken }: Token): UserInterface[] {
  return originalToken ? [user!, originalToken.user!] : [user!];
}

function snapshotOf(token: Token): KeptLogin {
  const users = usersIn(token);
  return { token, credentials: users.map(credentialsOf).join(), passwords: users.map(passwordOf) };
}

/** Makes a login outlive its request, through the session and the remember-me cookie. */
export class Logins {
  private readonly session: SessionLogin;
  private readonly rememberMe: RememberMe | undefined;

  constructor(
    options: FirewallOptions,
    accounts: Accounts,
    private readonly csrf: Csrf,
    private readonly hasher: UserPasswordHasher,
  ) {
    this.session = new SessionLogin(options.context, accounts);
    this.rememberMe = options.rememberMe && new RememberMe(options.rememberMe, accounts);
  }

  /** The token of the session. */
  async load(visit: Visit): Promise<Token | undefined> {
    const token = await this.session.load(visit.request);
    visit.kept = token && snapshotOf(token);
    return token;
  }

  /** The token of the remember-me cookie, which from here on is kept in the session. */
  async recall(visit: Visit): Promise<Token | undefined> {
    const user = await this.rememberMe?.recall(visit);
    const token = user && (await Token.of(user, { isRemembered: true }));
    if (token === undefined) {
      return undefined;
    }
    // The tokens of a session that this very request began are known to nobody, and may be in its page already.
    const { cookies, session } = visit.request;
    if (Object.values(cookies.all()).includes(session.id)) {
      await this.csrf.forget();
    }
    await this.keep(visit, token);
    return token;
  }

  /** Starts a login. A cookie from an earlier one is ended, since it may be another user's. */
  async begin(visit: Visit, token: Token, wantsCookie: boolean): Promise<void> {
    await this.csrf.forget();
    await this.keep(visit, token);
    await this.rememberMe?.revoke(visit);
    if (wantsCookie || this.rememberMe?.options.always) {
      await this.rememberMe?.issue(visit, token.user!);
    }
  }

  async keep(visit: Visit, token: Token): Promise<void> {
    await this.session.save(visit.request, token);
    visit.kept = snapshotOf(token);
  }

  async end(visit: Visit, invalidatesSession: boolean): Promise<void> {
    visit.kept = undefined;
    if (invalidatesSession) {
      visit.request.session.invalidate();
    } else {
      await this.csrf.forget();
      this.session.forget(visit.request);
    }
    await this.rememberMe?.revoke(visit);
  }

  /** When this request has changed its own user's credentials, its browser stays logged in, under a new session id. */
  async followCredentials(visit: Visit): Promise<void> {
    const { kept } = visit;
    if (kept === undefined || kept.credentials === snapshotOf(kept.token).credentials) {
      return;
    }
    // Reloading a user can bring in a password that was set elsewhere, and that must end this login.
    const isOwnChange = usersIn(kept.token).every(
      (user, position) => passwordOf(user) === kept.passwords[position] || this.hasher.hasMadePasswordOf(user),
    );
    // The action may have ended the session itself.
    if (isOwnChange && (await this.session.isStored(visit.request))) {
      await this.keep(visit, kept.token);
      await this.rememberMe?.renew(visit, (kept.token.originalToken ?? kept.token).user!);
    }
  }
}
