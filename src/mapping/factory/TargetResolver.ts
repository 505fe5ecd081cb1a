import type { ClassInfo } from '../../reflection/index.ts';
import type { SourceLocation } from '../../support/index.ts';
import type { ResolvedTarget } from '../compileMapping.ts';
import type { ClassMapping } from '../definition/ClassMapping.ts';
import { MappingError } from '../MappingError.ts';
import type { TargetMetadata } from '../metadata/ClassMetadata.ts';
import type { ClassFinder } from './ClassFinder.ts';

type Named = Pick<ClassInfo, 'key' | 'name'>;

/** What config says, by the key of the interface or class. */
export type Choices = ReadonlyMap<string, Omit<ResolvedTarget, 'from' | 'to'> & { from: ClassInfo; to: ClassInfo }>;

export function isSubtype(info: ClassInfo, { key }: Named): boolean {
  return info.key === key || info.supertypes.has(key);
}

export function readChoices(targets: readonly ResolvedTarget[], classes: ClassFinder): Choices {
  return new Map(
    targets.map((target) => {
      const [from, to] = [classes.find(target.from, target), classes.find(target.to, target)];
      if (!isSubtype(to, from)) {
        const verb = from.kind === 'interface' ? 'implement' : 'extend';
        throw new MappingError(
          'invalid_target',
          `${from.name} cannot resolve to ${to.name}, which does not ${verb} it. ` +
            `Write "class ${to.shortName} ${verb}s ${from.shortName}", or name another class.`,
          { location: target.location ?? to.location },
        );
      }
      return [from.key, { ...target, from, to }];
    }),
  );
}

/** Knows the entity that an interface, a mapped superclass or a replaced entity stands for. */
export class TargetResolver {
  constructor(
    private readonly entities: readonly ClassMapping[],
    private readonly choices: Choices,
  ) {
    for (const { from, to, location, optional } of choices.values()) {
      if (!optional && this.candidatesOf(from).length === 0) {
        throw new MappingError(
          'invalid_target',
          `${from.name} cannot resolve to ${to.name}, which is not an entity. Mark it @Entity(), in a mapped folder.`,
          { location: location ?? to.location },
        );
      }
    }
  }

  /** Every name that stands for an entity without being one. */
  get targets(): TargetMetadata[] {
    const supertypes = new Map(this.entities.flatMap(({ info }) => [...info.supertypes]));
    this.entities.forEach(({ info }) => supertypes.delete(info.key));
    return [...supertypes.values()].map((type) => ({
      name: type.name,
      shortName: type.shortName,
      reference: type.reference,
      entities: this.candidatesOf(type).map(({ name }) => name),
    }));
  }

  isChosen({ key }: Named): boolean {
    return this.choices.has(key);
  }

  /** The topmost entities that are, extend or implement a type. */
  subtypesOf(type: Named): ClassMapping[] {
    return this.entities.filter(
      ({ info, parent }) => isSubtype(info, type) && !(parent && isSubtype(parent.info, type)),
    );
  }

  candidatesOf(type: Named): ClassMapping[] {
    const chosen = this.choices.get(type.key)?.to;
    return chosen === undefined || chosen.key === type.key ? this.subtypesOf(type) : this.candidatesOf(chosen);
  }

  /** The one entity that `type` stands for. `user` says what needs it. */
  resolve(type: ClassInfo, user: string, location: SourceLocation): ClassMapping {
    const [first, ...others] = this.candidatesOf(type);
    if (first === undefined) {
      const fix =
        type.kind === 'interface'
          ? `no entity implements. Write "implements ${type.shortName}" on one.`
          : 'is not an entity, and which no entity extends. Mark it or a subclass @Entity(), in a mapped folder.';
      throw new MappingError('unknown_entity', `${user} refers to ${type.name}, which ${fix}`, { location });
    }
    if (others.length > 0) {
      throw new MappingError(
        'ambiguous_entity',
        `${user} refers to ${type.name}, which may mean ${[first, ...others].map(({ name }) => name).join(' or ')}. ` +
          `Choose one under doctrine.orm.resolve_target_entities:\n    ${type.name}: ${first.name}`,
        { location },
      );
    }
    return first;
  }
}
