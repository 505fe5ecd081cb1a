import type { PasswordAuthenticatedUserInterface } from './UserInterface.ts';

/** A user that is not stored anywhere: one from the config, or one that an authenticator makes up. */
export class InMemoryUser implements PasswordAuthenticatedUserInterface {
  readonly #password: string | null;

  constructor(
    readonly userIdentifier: string,
    readonly roles: readonly string[] = [],
    password: string | null = null,
    readonly enabled = true,
  ) {
    this.#password = password;
  }

  /** A getter, so that the hash is in no JSON or dump of the user. */
  get password(): string | null {
    return this.#password;
  }
}
