import type { ContainerBuilder } from '../ContainerBuilder.ts';
import { ContainerError } from '../ContainerError.ts';
import type { ContainerPlan, ValuePlan } from '../runtime/ContainerPlan.ts';
import { type Reach, servicesIn, valuesOf, walkValues } from '../runtime/dependencies.ts';

/** Throws the errors of what is needed, and drops what nothing public can reach. */
export function removeUnused(
  container: ContainerBuilder,
  plan: ContainerPlan,
  errors: ReadonlyMap<string, Error>,
): void {
  const { strict, exposePrivate } = container.options;
  const reachableFrom = (roots: Iterable<string>, reach: Reach = 'ever'): Set<string> => {
    const reached = new Set(roots);
    for (const id of reached) {
      const service = errors.has(id) ? undefined : plan.services[id];
      const next = service === undefined ? [plan.aliases[id]?.target ?? id] : servicesIn(valuesOf(service), reach);
      next.forEach((dependency) => reached.add(dependency));
    }
    return reached;
  };
  const firstError = (ids: Set<string>): Error | undefined => [...ids].map((id) => errors.get(id)).find(Boolean);

  const attempts: ValuePlan[] = [];
  walkValues(
    Object.values(plan.services).flatMap(valuesOf),
    'now',
    (value) => value.type === 'closure' && value.isAttempt && attempts.push(value),
  );
  const reasons = attempts.map((attempt) => firstError(reachableFrom(servicesIn([attempt], 'ever'), 'synchronously')));
  attempts.forEach((attempt, position) => {
    Object.assign(attempt, reasons[position] && { type: 'data', value: reasons[position].message, target: undefined });
  });

  const definitions = [...container.definitions].filter(([, definition]) => !definition.abstract);
  const used = reachableFrom([
    ...definitions.filter(([, definition]) => definition.public || definition.synthetic).map(([id]) => id),
    ...[...container.aliases].filter(([, alias]) => alias.public).map(([id]) => id),
  ]);
  const written = [
    ...definitions.filter(([, definition]) => !definition.discovered).map(([id]) => id),
    ...container.aliases.keys(),
  ];
  const malformed = written
    .map((id) => errors.get(id))
    .find((found) => found instanceof ContainerError && found.code === 'invalid_definition');
  const error = firstError(used) ?? (strict ? firstError(reachableFrom(written)) : malformed);
  if (error !== undefined) {
    throw error;
  }

  for (const id of Object.keys(plan.services).filter((id) => !used.has(id))) {
    const reason = exposePrivate ? firstError(reachableFrom([id])) : undefined;
    if (reason !== undefined) {
      (plan.unusable ??= {})[id] = reason.message;
    } else if (!exposePrivate) {
      (plan.removed ??= []).push(id);
    }
  }
  for (const [id, { message }] of exposePrivate ? errors : []) {
    (plan.unusable ??= {})[id] = message;
  }
  for (const id of [...(plan.removed ?? []), ...Object.keys(plan.unusable ?? {})]) {
    delete plan.services[id];
  }
}
