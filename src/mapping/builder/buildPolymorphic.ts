import { isNamedType } from '../../reflection/index.ts';
import type { ClassMapping } from '../definition/ClassMapping.ts';
import type { PolymorphicMapping } from '../definition/PropertyMapping.ts';
import type { ClassTarget } from '../definition/propertyOptions.ts';
import { declaredTypeOf, unwrap } from '../factory/declaredTypes.ts';
import type { PolymorphicMetadata } from '../metadata/AssociationMetadata.ts';
import type { ColumnShape } from '../metadata/FieldMetadata.ts';
import { cascadesOf } from './buildAssociation.ts';
import { type BuildContext, describeProperty } from './BuildContext.ts';
import { tableNameOf } from './buildTable.ts';
import { type KeyBuilder, shapeOf } from './KeyBuilder.ts';

const TEXT: ColumnShape = { type: 'string', length: 255, options: {} };

function findTargets(
  entity: ClassMapping,
  property: PolymorphicMapping,
  keys: KeyBuilder,
  context: BuildContext,
): Map<string, ClassMapping> {
  const { classes, targets, entities } = context;
  const written = property.options.targets;
  if (written !== undefined && !Array.isArray(written)) {
    const resolve = (target: ClassTarget): ClassMapping =>
      targets.resolve(classes.find(target, property), `${entity.name}.${property.name}`, property.location);
    return new Map(Object.entries(written).map(([value, target]) => [value, resolve(target).root]));
  }
  const declared = declaredTypeOf(entity, property);
  const inner = declared && unwrap(declared).inner;
  if (written === undefined && inner?.kind === 'unresolved') {
    throw entity.error(`the targets of "${property.name}" are not known: ${inner.reason}.`, property.location);
  }
  const types =
    (written as ClassTarget[] | undefined) ??
    (inner?.kind === 'union' ? inner.members : inner ? [inner] : []).filter(isNamedType);
  const found =
    types.length === 0
      ? [...entities.values()].filter((other) => keys.primaryKeyOf(other).columns.length === 1)
      : types.flatMap((type) => targets.subtypesOf(classes.find(type, property)));
  return new Map(found.map(({ root }) => [tableNameOf(root, context).name, root]));
}

export function buildPolymorphic(
  entity: ClassMapping,
  property: PolymorphicMapping,
  keys: KeyBuilder,
  context: BuildContext,
): PolymorphicMetadata {
  const { name, options, location } = property;
  const targets = [...findTargets(entity, property, keys, context)];
  const shapes = targets.map(([, target]) => {
    const [column, second] = keys.primaryKeyOf(target).columns;
    if (second !== undefined) {
      throw entity.error(`"${name}" cannot refer to ${target.name}, whose id has several columns.`, location);
    }
    return shapeOf(column!);
  });
  if (shapes.length === 0) {
    throw entity.error(
      `no entity fits the polymorphic "${name}". Have one implement its type, or set "targets".`,
      location,
    );
  }
  const isUniform = new Set(shapes.map((shape) => JSON.stringify(shape))).size === 1;
  return {
    ...describeProperty(entity, property),
    targets: Object.fromEntries(targets.map(([value, target]) => [value, target.name])),
    typeColumn: { ...TEXT, name: options.typeColumn ?? context.naming.joinColumnName(name, 'type') },
    idColumn: { ...(isUniform ? shapes[0]! : TEXT), name: options.idColumn ?? context.naming.joinColumnName(name) },
    nullable: options.nullable ?? true,
    cascade: cascadesOf(options),
  };
}
