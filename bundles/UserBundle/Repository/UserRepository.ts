import { Repository } from 'partita/orm';
import type { User } from '../Entity/User.ts';
import { canonicalEmail } from '../Model/canonicalEmail.ts';

/** Finds accounts. It gives the application's own user class. */
export class UserRepository extends Repository<User> {
  /** The account with this address in any case, confirmed or not. */
  async findByAddress(email: string): Promise<User | null> {
    return this.findOneBy({ emailCanonical: canonicalEmail(email) });
  }

  /** What an entity provider without a `property` calls. */
  loadUserByIdentifier(identifier: string): Promise<User | null> {
    return this.findByAddress(identifier);
  }
}
