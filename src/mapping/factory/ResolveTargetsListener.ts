import { type ClassInfo, isNamedType } from '../../reflection/index.ts';
import type { ClassMapping } from '../definition/ClassMapping.ts';
import { type AssociationMapping, isAssociation, isToMany } from '../definition/PropertyMapping.ts';
import type { LoadClassMetadataEvent, LoadClassMetadataListenerInterface } from '../LoadClassMetadataEvent.ts';
import type { ClassFinder } from './ClassFinder.ts';
import { declaredTypeOf, unwrap } from './declaredTypes.ts';
import { isSubtype, type TargetResolver } from './TargetResolver.ts';

/** The last listener: it makes the target of every association the full name of an entity. */
export class ResolveTargetsListener implements LoadClassMetadataListenerInterface {
  constructor(
    private readonly classes: ClassFinder,
    private readonly targets: TargetResolver,
  ) {}

  loadClassMetadata({ mapping }: LoadClassMetadataEvent): void {
    for (const association of [...mapping.properties.values()].filter(isAssociation)) {
      mapping.override(association.name, { targetEntity: this.resolve(mapping, association).name });
    }
  }

  private resolve(mapping: ClassMapping, association: AssociationMapping): ClassMapping {
    const { name, location, origin, options } = association;
    const type = this.typeOf(mapping, association);
    // A superclass that refers to itself makes a tree of each entity that extends it.
    const isTwoWay = options.mappedBy !== undefined || options.inversedBy !== undefined;
    const isTree =
      type.key === origin.key && isSubtype(mapping.info, type) && (isTwoWay || !this.targets.isChosen(type));
    return isTree ? mapping : this.targets.resolve(type, `${mapping.name}.${name}`, location);
  }

  private typeOf(mapping: ClassMapping, association: AssociationMapping): ClassInfo {
    const { name, kind, location, options } = association;
    const declared = declaredTypeOf(mapping, association);
    const { wrapper, inner } = declared === undefined ? {} : unwrap(declared);
    const expected = isToMany(association) ? 'Collection' : 'Ref';
    const isMisdeclared = isToMany(association) ? wrapper !== 'Collection' : wrapper !== undefined && wrapper !== 'Ref';
    if (inner !== undefined && isNamedType(inner) && isMisdeclared) {
      const problem = `"${name}" is a ${kind}, but is declared as ${declared!.text}.`;
      throw mapping.error(`${problem} Declare it as ${expected}<${inner.shortName}>.`, location);
    }
    if (options.targetEntity !== undefined) {
      return this.classes.find(options.targetEntity, association);
    }
    if (inner?.text === 'this') {
      return mapping.info;
    }
    if (inner === undefined || !isNamedType(inner)) {
      const reason = inner?.kind === 'unresolved' ? ` (${inner.reason})` : '';
      const fix = `Declare it, not private, as ${expected}<Target>, or set "targetEntity".`;
      throw mapping.error(`the target of "${name}" is not known${reason}. ${fix}`, location);
    }
    return this.classes.find(inner, association);
  }
}
