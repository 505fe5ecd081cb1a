import { watchCheck } from '../../scope/index.ts';
import { passwordOf, type UserInterface } from '../user/UserInterface.ts';
import { PasswordHasher } from './PasswordHasher.ts';
import { assertHashable, isHashable, type PasswordHasherInterface } from './PasswordHasherInterface.ts';

type UserClass = abstract new (...parameters: never[]) => object;

/** Hashes and checks passwords with the hasher that is configured for each user's class. */
export class UserPasswordHasher {
  private readonly lastMade = new WeakMap<UserInterface, string>();

  /** @param byClass The first class that a user is an instance of decides. */
  constructor(
    private readonly fallback: PasswordHasherInterface = new PasswordHasher(),
    private readonly byClass: ReadonlyArray<readonly [UserClass, PasswordHasherInterface]> = [],
  ) {}

  /** The hash to store as the user's `password`. The user is not changed. */
  async hashPassword(user: UserInterface, password: string): Promise<string> {
    assertHashable(password);
    const hash = await this.hasherOf(user).hash(password);
    this.lastMade.set(user, hash);
    return hash;
  }

  /** @internal Whether the user's hash was made for this very object, and not read from where users are stored. */
  hasMadePasswordOf(user: UserInterface): boolean {
    return this.lastMade.has(user) && this.lastMade.get(user) === passwordOf(user);
  }

  /** Whether it is the user's password. With no user, or one without a password, it takes as long to say no. */
  isPasswordValid(user: UserInterface | null | undefined, password: string): Promise<boolean> {
    return watchCheck('isPasswordValid', this.verify(user, password));
  }

  /** Whether the user's hash was made with another algorithm or other costs than are configured. */
  needsRehash(user: UserInterface): boolean {
    const hash = passwordOf(user);
    return hash !== undefined && this.hasherOf(user).needsRehash(hash);
  }

  private async verify(user: UserInterface | null | undefined, password: string): Promise<boolean> {
    if (!isHashable(password)) {
      return false;
    }
    const hasher = user ? this.hasherOf(user) : (this.byClass[0]?.[1] ?? this.fallback);
    const hash = user ? passwordOf(user) : undefined;
    if (hash === undefined) {
      await hasher.hash(password);
      return false;
    }
    return hasher.verify(hash, password);
  }

  private hasherOf(user: UserInterface): PasswordHasherInterface {
    return this.byClass.find(([type]) => user instanceof type)?.[1] ?? this.fallback;
  }
}
