import type { VisitorGroupsInterface } from 'partita/menu-bundle';
import type { Security } from 'partita/security';

/** Tells MenuBundle, which knows nothing of logins, who is looking. */
export class VisitorGroups implements VisitorGroupsInterface {
  constructor(private readonly security: Security) {}

  async getGroups(): Promise<string[]> {
    return [(await this.security.getUser()) === null ? 'visitors' : 'members'];
  }
}
