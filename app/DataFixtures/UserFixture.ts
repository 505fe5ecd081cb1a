import { Fixture } from 'partita/doctrine-bundle';
import type { EntityManager } from 'partita/orm';
import type { UserPasswordHasher } from 'partita/security';
import { User } from '../Entity/User.ts';
import type { DemoAccounts } from '../Security/DemoAccounts.ts';

export class UserFixture extends Fixture {
  constructor(
    private readonly accounts: DemoAccounts,
    private readonly hasher: UserPasswordHasher,
  ) {
    super();
  }

  async load(manager: EntityManager): Promise<void> {
    const { all, password } = this.accounts;
    for (const account of all) {
      const user = Object.assign(new User(), structuredClone(account), { confirmedAt: new Date() });
      user.password = password && (await this.hasher.hashPassword(user, password));
      user.enabled = password !== null;
      manager.persist(user);
      this.addReference(account.email, user);
    }
  }
}
