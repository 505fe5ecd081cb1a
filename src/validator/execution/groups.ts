import type { Constraint, Groups, GroupSteps } from '../Constraint.ts';

export const DEFAULT_GROUP = 'Default';
export const DEFAULT_GROUPS: readonly string[] = [DEFAULT_GROUP];
/** Stands beside `Default` in a validation that names no group. */
export const UNASKED = '(none)';

/** The steps to run; all but a sequence are one step. */
export function stepsOf(groups: Groups = [DEFAULT_GROUP, UNASKED]): Array<readonly string[]> {
  const steps: GroupSteps = typeof groups === 'object' && 'sequence' in groups ? groups.sequence : [groups];
  return steps.map((step) => [step].flat());
}

/** Whether a constraint runs in any of the `active` groups. `inherited` are those of the constraint around it. */
export function isActive(constraint: Constraint, active: readonly string[], inherited = DEFAULT_GROUPS): boolean {
  const { groups, nested, runsUnasked, replacedBy } = constraint;
  if (replacedBy?.some((other) => isActive(other, active))) {
    return false;
  }
  if (runsUnasked && active.includes(UNASKED)) {
    return true;
  }
  if (groups === undefined && nested.length > 0) {
    return nested.some((inner) => isActive(inner, active, inherited));
  }
  return groups === 'always' ? active.length > 0 : (groups ?? inherited).some((group) => active.includes(group));
}

/** The groups in which a constraint runs, with `*` for all. */
export function groupsOf({ groups, nested }: Constraint): readonly string[] {
  if (groups === undefined) {
    return nested.length > 0 ? [...new Set(nested.flatMap(groupsOf))] : DEFAULT_GROUPS;
  }
  return groups === 'always' ? ['*'] : groups;
}

/** A class's name stands for its `Default` group. */
export function withImplicit(groups: readonly string[], classNames: readonly string[]): readonly string[] {
  return groups.some((group) => classNames.includes(group)) ? [...groups, DEFAULT_GROUP] : groups;
}
