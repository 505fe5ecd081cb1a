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
  for (const entry of metadata?.getTargetValidationMetadatas(target, '', false, false) ?? []) {
    // Stacked decorators run from the bottom up.
    const earlier = properties.get(entry.propertyName) ?? [];
    properties.set(entry.propertyName, [...adaptDecorator(entry, metadata!), ...earlier]);
  }
  return properties;
}

/** What a class-validator decorator would put on a property. */
export function captureDecorator(decorator: ConstraintDecorator): Constraint[] {
  class Value {}
  decorator(Value.prototype as never, 'value' as never);
  const constraints = decoratorsOf(Value).get('value') ?? [];
  // Forms make constraints for each request, and the storage would keep them all.
  const maps = storage() as unknown as Record<string, Map<unknown, Array<{ constraintCls?: Class }>>> | undefined;
  for (const { constraintCls } of maps?.validationMetadatas?.get(Value) ?? []) {
    if (constraintCls?.name === 'CustomConstraint') {
      maps?.constraintMetadatas?.delete(constraintCls);
    }
  }
  maps?.validationMetadatas?.delete(Value);
  return constraints;
}
