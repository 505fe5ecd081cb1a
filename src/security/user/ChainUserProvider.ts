import { SecurityError } from '../SecurityError.ts';
import type { UserInterface } from './UserInterface.ts';
import { keyOf, loadByKey, type UserProviderInterface } from './UserProviderInterface.ts';

/** Asks several providers in turn. A session stays with the provider that its user came from. */
export class ChainUserProvider implements UserProviderInterface {
  private readonly providers: ReadonlyMap<string, UserProviderInterface>;
  private readonly origins = new WeakMap<UserInterface, string>();

  /** @param providers By name, in order. Sessions store the name, which has no colon. */
  constructor(providers: Readonly<Record<string, UserProviderInterface>>) {
    this.providers = new Map(Object.entries(providers));
  }

  async loadUserByIdentifier(identifier: string): Promise<UserInterface | null> {
    for (const [name, provider] of this.providers) {
      const user = await provider.loadUserByIdentifier(identifier);
      if (user) {
        this.origins.set(user, name);
        return user;
      }
    }
    return null;
  }

  async keyOf(user: UserInterface): Promise<string> {
    const name = await this.originOf(user);
    if (name === undefined) {
      throw new SecurityError(
        'invalid_user',
        `None of the providers ${[...this.providers.keys()].join(', ')} has this ${user.constructor.name}, so the next request could not load it. Add its provider to the chain.`,
      );
    }
    return `${name}:${await keyOf(this.providers.get(name)!, user)}`;
  }

  async loadUserByKey(key: string): Promise<UserInterface | null> {
    const name = key.split(':', 1)[0]!;
    const provider = this.providers.get(name);
    const user = provider && (await loadByKey(provider, key.slice(name.length + 1)));
    if (user !== undefined) {
      this.origins.set(user, name);
    }
    return user ?? null;
  }

  async upgradePassword(user: UserInterface, hash: string): Promise<void> {
    await this.providers.get((await this.originOf(user)) ?? '')?.upgradePassword?.(user, hash);
  }

  async supportsUser(user: UserInterface): Promise<boolean> {
    return (await this.originOf(user)) !== undefined;
  }

  private async originOf(user: UserInterface): Promise<string | undefined> {
    if (this.origins.has(user)) {
      return this.origins.get(user);
    }
    for (const [name, provider] of this.providers) {
      const isOwn = provider.supportsUser
        ? await provider.supportsUser(user)
        : (await provider.loadUserByIdentifier(user.userIdentifier))?.constructor === user.constructor;
      if (isOwn) {
        return name;
      }
    }
    return undefined;
  }
}
