import type { ManagerRegistry } from 'partita/doctrine-bundle';
import type { EntityManager } from 'partita/orm';
import { SecurityError, type UserInterface, type UserProviderInterface } from 'partita/security';
import type { MaybePromise } from 'partita/support';

type User = UserInterface & Record<string, unknown>;

export interface EntityUserProviderOptions {
  /** An entity, or an interface or a mapped superclass that one stands for. */
  readonly entity: string;
  /** Without it, the repository's `loadUserByIdentifier` is asked. */
  readonly property?: string | undefined;
  readonly manager?: string | undefined;
}

/** Users from the database. Sessions hold the id, so that a user can change the name that they log in with. */
export class EntityUserProvider implements UserProviderInterface<User> {
  constructor(
    private readonly registry: () => MaybePromise<ManagerRegistry>,
    private readonly options: EntityUserProviderOptions,
  ) {}

  async loadUserByIdentifier(identifier: string): Promise<User | null | undefined> {
    const { entity, property } = this.options;
    const repository = (await this.manager()).getRepository<User>(entity);
    if (property !== undefined) {
      return repository.findOneBy({ [property]: identifier });
    }
    const loader = repository as Partial<UserProviderInterface<User>>;
    if (typeof loader.loadUserByIdentifier !== 'function') {
      throw new SecurityError(
        'invalid_firewall',
        `The provider for ${entity} cannot look a name up. Set its "property", or give the repository a method loadUserByIdentifier().`,
      );
    }
    return loader.loadUserByIdentifier(identifier);
  }

  async keyOf(user: User): Promise<string> {
    const { entity, property } = this.options;
    const { identifier } = (await this.manager()).getClassMetadata(entity);
    const id = user[identifier[0]!];
    if (!(await this.supportsUser(user)) || id === undefined || id === null) {
      throw new SecurityError(
        'invalid_user',
        `This ${user.constructor.name} is no stored ${entity}, so the next request could not load it. Persist and flush it before logging it in.`,
      );
    }
    return identifier.length === 1 && typeof id !== 'object'
      ? `id:${String(id)}`
      : `name:${String(property === undefined ? user.userIdentifier : user[property])}`;
  }

  async loadUserByKey(key: string): Promise<User | null | undefined> {
    const value = key.slice(key.indexOf(':') + 1);
    return key.startsWith('id:')
      ? (await this.manager()).find<User>(this.options.entity, value)
      : this.loadUserByIdentifier(value);
  }

  async upgradePassword(user: User, hash: string): Promise<void> {
    const manager = await this.manager();
    // Where `password` is a getter over another field, only the application knows how to store it.
    const repository = manager.getRepository<User>(this.options.entity) as Partial<UserProviderInterface<User>>;
    if (typeof repository.upgradePassword === 'function') {
      await repository.upgradePassword(user, hash);
    } else if (Reflect.set(user, 'password', hash)) {
      await manager.flush();
    }
  }

  async supportsUser(user: UserInterface): Promise<boolean> {
    const { metadata } = await this.manager();
    return user instanceof metadata.classOf(metadata.get(this.options.entity).name);
  }

  private async manager(): Promise<EntityManager> {
    const { entity, manager } = this.options;
    const registry = await this.registry();
    return (manager === undefined ? registry.getManagerForClass(entity) : undefined) ?? registry.getManager(manager);
  }
}
