import type { MetadataStorage } from 'class-validator';
import type { Class } from '../../reflection/index.ts';
import type { Constraint, ConstraintDecorator } from '../Constraint.ts';
import { adaptDecorator } from './adaptDecorator.ts';

/** class-validator keeps its metadata in a global. While that is not there, no class has any, and nothing is loaded. */
function storage(): MetadataStorage | undefined {
  return (globalThis as { classValidatorMetadataStorage?: MetadataStorage }).classValidatorMetadataStorage;
}

/** The class-validator decorators of a class and its ancestors, by property. */
export function decoratorsOf(target: Class): Map<string, Constraint[]> {
  const properties = new Map<string, Constraint[]>();
  const metadata = storage();
  // Asked for a class itself, the storage would drop the inherited decorators that any group replaces.
  const heir = { prototype: Object.create(target.prototype as object) as object } as Class;
  const adapted = (metadata?.getTargetValidationMetadatas(heir, '', false, false) ?? []).map((entry) => ({
    entry,
    constraints: adaptDecorator(entry, metadata!),
  }));
  const own = adapted.filter(({ entry }) => entry.target === target);
  const add = (name: string, constraints: Constraint[]): unknown =>
    // Stacked decorators run from the bottom up.
    properties.set(name, [...constraints, ...(properties.get(name) ?? [])]);
  own.forEach(({ entry, constraints }) => add(entry.propertyName, constraints));
  for (const { entry, constraints } of adapted.filter((item) => item.entry.target !== target)) {
    const replacedBy = own.flatMap((other) =>
      other.entry.propertyName === entry.propertyName && other.entry.type === entry.type ? other.constraints : [],
    );
    add(
      entry.propertyName,
      constraints.map((constraint) => ({ ...constraint, replacedBy })),
    );
  }
  return properties;
}

/** What a class-validator decorator would put on a property. */
export function captureDecorator(decorator: ConstraintDecorator): Constraint[] {
  class Value {}
  decorator(Value.prototype as never, 'value' as never);
  const metadata = storage();
  const constraints = (metadata?.getTargetValidationMetadatas(Value, '', false, false) ?? [])
    .toReversed()
    .flatMap((entry) => adaptDecorator(entry, metadata!));
  // Forms make constraints for each request, and the storage would keep them all.
  const maps = metadata as unknown as Record<string, Map<unknown, Array<{ constraintCls?: Class }>>> | undefined;
  for (const { constraintCls } of maps?.validationMetadatas?.get(Value) ?? []) {
    if (constraintCls?.name === 'CustomConstraint') {
      maps?.constraintMetadatas?.delete(constraintCls);
    }
  }
  maps?.validationMetadatas?.delete(Value);
  return constraints;
}
