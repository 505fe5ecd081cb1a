import { attributesOf, type Class, type ClassInfo } from '../../reflection/index.ts';
import type { SourceLocation } from '../../support/index.ts';
import { Declaration, type Statement } from '../decorators/Declaration.ts';
import { ClassMapping, mergeOptions } from '../definition/ClassMapping.ts';
import type { MappingType } from '../definition/classOptions.ts';
import type { AssociationOptions } from '../definition/propertyOptions.ts';
import type { ClassFinder } from '../factory/ClassFinder.ts';
import { MappingError } from '../MappingError.ts';
import type { DeclaredClass } from './DeclaredClass.ts';

interface Use extends Statement {
  readonly decorator: string;
  readonly member: string | undefined;
  readonly declaredBy: Class;
}

/** The mapping decorators of a class and of its ancestors. */
export function mappingUsesOf(target: Class): Use[] {
  return attributesOf(target).flatMap(({ value, member, declaredBy }) =>
    value instanceof Declaration ? [{ ...value.statement, decorator: value.decorator, member, declaredBy }] : [],
  );
}

/** What the class's own decorators make it. */
export function decoratedTypeOf(target: Class): MappingType | undefined {
  return mappingUsesOf(target).find((use) => use.declaredBy === target && use.type !== undefined)?.type;
}

function checkPlace(mapping: ClassMapping, { on, member, decorator }: Use, location: SourceLocation): void {
  const isMethod = member !== undefined && typeof ownValue(mapping.target!.prototype as object, member) === 'function';
  const place = member === undefined ? 'class' : isMethod ? 'method' : 'property';
  if (on === undefined ? place === 'method' : on !== place) {
    throw mapping.error(`@${decorator}() belongs on a ${on ?? 'class or a property'}, not on a ${place}.`, location);
  }
}

/** The value of a prototype's member, without running an accessor. */
function ownValue(prototype: object | null, member: string): unknown {
  return prototype === null
    ? undefined
    : (Object.getOwnPropertyDescriptor(prototype, member)?.value ??
        ownValue(Object.getPrototypeOf(prototype) as object | null, member));
}

function withJoinColumns(options: AssociationOptions, kind: string, uses: readonly Use[]): AssociationOptions {
  const [own, inverse] = (['own', 'inverse'] as const).map((side) =>
    uses.filter((use) => use.joinColumn === side).map((use) => use.options!),
  ) as [object[], object[]];
  const joinTable = {
    ...(kind === 'manyToMany' && own.length > 0 && { joinColumns: own }),
    ...(inverse.length > 0 && { inverseJoinColumns: inverse }),
  };
  const changes = {
    ...(Object.keys(joinTable).length > 0 && { joinTable }),
    ...(kind !== 'manyToMany' && own.length > 0 && (own.length > 1 ? { joinColumns: own } : { joinColumn: own[0] })),
  };
  return mergeOptions(options, changes);
}

/** Whether the property may be null follows from its declared type, unless an option says. */
function withNullable(options: AssociationOptions, kind: string, nullable: boolean): object {
  if (kind === 'field' || kind === 'embedded' || kind === 'polymorphic') {
    return mergeOptions<object>({ nullable }, options);
  }
  if (kind.endsWith('Many') || options.mappedBy !== undefined || options.joinColumns !== undefined) {
    const { joinColumns } = options;
    return Array.isArray(joinColumns)
      ? { ...options, joinColumns: joinColumns.map((column: object) => ({ nullable, ...column })) }
      : options;
  }
  return mergeOptions({ joinColumn: { nullable } }, options);
}

function readProperty(mapping: ClassMapping, name: string, uses: readonly Use[], classes: ClassFinder): void {
  // The source does not show what a class inherits through a mixin.
  const origin = mapping.info.properties.has(name)
    ? mapping.info
    : (classes.tryFind(uses[0]!.declaredBy) ?? mapping.info);
  const declared = origin.properties.get(name);
  const location = declared?.location ?? mapping.location;
  const kinds = uses.filter((use) => use.kind !== undefined);
  if (kinds.length > 1) {
    const both = kinds.map((use) => `@${use.decorator}()`).join(' and ');
    throw mapping.error(`"${name}" has ${both}. Keep one; @JoinColumn() names the column of a relation.`, location);
  }
  const kind = kinds[0]?.kind ?? 'field';
  let options: AssociationOptions = {};
  for (const use of uses) {
    if (use.index !== undefined) {
      mapping.addIndex({ fields: [name], ...use.options }, location);
    } else if (use.joinColumn === undefined) {
      options = mergeOptions(options, use.options ?? {});
    }
  }
  options = withJoinColumns(options, kind, uses);
  const isTyped = declared !== undefined && declared.visibility !== 'private' && declared.type.kind !== 'unknown';
  if (kind === 'field' && !isTyped && !('type' in options) && !('version' in options)) {
    const reason =
      declared?.visibility === 'private' ? 'is private, and a package drops the types of those' : 'declares no type';
    throw mapping.error(`"${name}" ${reason}. State the column's: @Column({ type: 'string' }).`, location);
  }
  const isInferred = isTyped && !options.id && !('version' in options);
  mapping.mapProperty(kind, name, isInferred ? withNullable(options, kind, declared.type.nullable) : options, location);
  mapping.properties.set(name, { ...mapping.properties.get(name)!, origin });
}

function readClassUse({ mapping, overrides }: DeclaredClass, use: Use): void {
  if (use.index === undefined) {
    mapping.configure(use.options ?? {});
  } else {
    mapping[use.index === 'unique' ? 'addUniqueConstraint' : 'addIndex'](use.options!);
  }
  for (const listener of use.listeners ?? []) {
    mapping.addEntityListener(listener);
  }
  for (const [name, options] of Object.entries(use.overrides ?? {})) {
    overrides.push({ name, options, location: mapping.location });
  }
}

/**
 * Reads the decorators of a class, with those of the unmarked classes and mixins that it extends.
 * It gives undefined for a class that is not marked as mapped.
 */
export function readDecorators(info: ClassInfo, target: Class, classes: ClassFinder): DeclaredClass | undefined {
  const all = mappingUsesOf(target);
  const markers = all.filter((use) => use.type !== undefined);
  const [marker, second] = markers.filter((use) => use.declaredBy === target);
  if (marker === undefined) {
    return undefined;
  }
  if (second !== undefined) {
    const problem = `${info.name} has both @${marker.decorator}() and @${second.decorator}(). Keep one.`;
    throw new MappingError('invalid_mapping', problem, { location: info.location });
  }
  const above = markers.findLast((use) => use.declaredBy !== target)?.declaredBy;
  const uses = all.filter((use) => above === undefined || use.declaredBy.prototype instanceof above);
  const mapping = new ClassMapping(marker.type!, info, target);
  const declared: DeclaredClass = { mapping, overrides: [], extended: marker.extended };
  for (const [member, group] of Map.groupBy(uses, (use) => use.member)) {
    const { location } = info.properties.get(member ?? '') ?? info.methods.get(member ?? '') ?? info;
    group.forEach((use) => checkPlace(mapping, use, location));
    if (member === undefined) {
      group.forEach((use) => readClassUse(declared, use));
    } else if (group[0]!.event === undefined) {
      const nearest = group.filter((use) => use.declaredBy === group.at(-1)!.declaredBy);
      readProperty(mapping, member, nearest, classes);
    } else {
      group.forEach((use) => mapping.addLifecycleCallback(use.event!, member, location));
    }
  }
  return declared;
}
