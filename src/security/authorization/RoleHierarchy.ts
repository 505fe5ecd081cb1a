/** Says which roles include which others. */
export class RoleHierarchy {
  private readonly reachable = new Map<string, ReadonlySet<string>>();

  /** @param hierarchy The roles that each role includes directly. Circles are allowed. */
  constructor(hierarchy: Readonly<Record<string, readonly string[]>> = {}) {
    const direct = new Map(Object.entries(hierarchy));
    for (const role of direct.keys()) {
      const found = new Set([role]);
      found.forEach((reached) => direct.get(reached)?.forEach((included) => found.add(included)));
      this.reachable.set(role, found);
    }
  }

  /** The roles, and all that they include. */
  getReachableRoleNames(roles: readonly string[]): string[] {
    return [...new Set(roles.flatMap((role) => [...(this.reachable.get(role) ?? [role])]))];
  }

  /** Whether one of the roles is, or includes, the wanted one. */
  includes(roles: readonly string[], wanted: string): boolean {
    return roles.some((role) => role === wanted || this.reachable.get(role)?.has(wanted));
  }
}
