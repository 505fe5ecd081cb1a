import { type Class, importClass } from '../reflection/index.ts';
import { didYouMean } from '../support/index.ts';
import { MappingError } from './MappingError.ts';
import type { ClassMetadata, CompiledMapping, TargetMetadata } from './metadata/ClassMetadata.ts';

/** A class, or a full, `Bundle:Name` or unambiguous short name of an entity, an interface or a mapped superclass. */
export type EntityName<T = object> = Class<T> | string;

/** The metadata of one entity manager, and the classes behind it. */
export class MetadataRegistry {
  private readonly entities = new Map<string, ClassMetadata>();
  /** The entities that each name and each class may stand for. */
  private readonly candidates = new Map<EntityName, readonly string[]>();
  private readonly byPrototype = new Map<object, ClassMetadata>();

  private constructor(
    private readonly mapping: CompiledMapping,
    private readonly classes: ReadonlyMap<string, Class>,
  ) {
    for (const metadata of mapping.entities) {
      this.entities.set(metadata.name, metadata);
      this.byPrototype.set(this.classOf(metadata.name).prototype as object, metadata);
    }
    const entities = mapping.entities.map(({ name, shortName }): TargetMetadata => ({
      name,
      shortName,
      entities: [name],
    }));
    // An entity's short name hides that of an interface or a superclass.
    for (const group of [mapping.targets, entities]) {
      for (const [shortName, members] of Map.groupBy(group, (member) => member.shortName)) {
        this.candidates.set(shortName, [...new Set(members.flatMap((member) => member.entities))]);
      }
      for (const member of group) {
        this.candidates.set(member.name, member.entities);
        this.candidates.set(classes.get(member.name) ?? member.name, member.entities);
      }
    }
  }

  /** Imports the classes that a compiled mapping names. */
  static async load(mapping: CompiledMapping): Promise<MetadataRegistry> {
    const named = mapping.entities.flatMap(({ name, reference, repository, embedded, listeners, idGenerator }) => [
      { className: name, reference },
      ...(repository === undefined ? [] : [repository]),
      ...Object.values(embedded),
      ...Object.values(listeners).flat(),
      ...(idGenerator.strategy === 'CUSTOM' ? [idGenerator] : []),
    ]);
    const targets = mapping.targets.map(({ name, reference }) => ({ className: name, reference }));
    const classes = new Map<string, Class>();
    // One by one, so that entities that import each other are always evaluated in the same order.
    for (const { className, reference } of [...targets, ...named]) {
      if (reference !== undefined && !classes.has(className)) {
        classes.set(className, await importClass(reference));
      }
    }
    return new MetadataRegistry(mapping, classes);
  }

  /** Every entity, each after the one that it extends. */
  get all(): readonly ClassMetadata[] {
    return this.mapping.entities;
  }

  /** @internal The interfaces and superclasses that stand for entities. */
  get targets(): readonly TargetMetadata[] {
    return this.mapping.targets;
  }

  /** Every full and short name that `get` accepts, for suggestions. */
  get names(): string[] {
    return [...this.candidates.keys()].filter((name) => typeof name === 'string');
  }

  /** The entity that a class or a name stands for. */
  get(entity: EntityName): ClassMetadata {
    const metadata = this.find(entity);
    if (metadata === undefined) {
      const name = typeof entity === 'string' ? entity : entity.name;
      const owner = this.all.find(({ table }) => table.name === entity);
      const nearest = typeof entity === 'string' ? didYouMean(name, this.names) : '';
      const hint = owner ? ` It is the table of ${owner.name}: name that class.` : nearest;
      throw new MappingError(
        'unknown_entity',
        `"${name}" is not a mapped entity.${hint || ' Mark it or a subclass @Entity(), and export that from a mapped folder.'}`,
      );
    }
    return metadata;
  }

  /** Like `get`, but undefined for what is not mapped. A name that several entities answer to is still an error. */
  find(entity: EntityName): ClassMetadata | undefined {
    const names = this.candidatesOf(entity);
    if (names.length > 1) {
      throw new MappingError(
        'ambiguous_entity',
        `"${typeof entity === 'string' ? entity : entity.name}" may mean ${names.join(' or ')}. ` +
          'Name one of them in full, or choose one under doctrine.orm.resolve_target_entities.',
      );
    }
    return this.entities.get(names[0] ?? '');
  }

  /** Whether a class or a name stands for at least one entity. */
  has(entity: EntityName): boolean {
    return this.candidatesOf(entity).length > 0;
  }

  /** The metadata of an object's class, or of the nearest entity class that it extends. */
  ofInstance(entity: object): ClassMetadata | undefined {
    let prototype = Object.getPrototypeOf(entity) as object | null;
    while (prototype !== null && !this.byPrototype.has(prototype)) {
      prototype = Object.getPrototypeOf(prototype) as object | null;
    }
    return prototype === null ? undefined : this.byPrototype.get(prototype);
  }

  /**
   * The class behind a full name in the metadata: of an entity, an embeddable, a repository, a listener or an id
   * generator. For an interface or a superclass, ask `classOf(get(name).name)`.
   */
  classOf<T = object>(className: string): Class<T> {
    const found = this.classes.get(className);
    if (found === undefined) {
      throw new MappingError('unknown_entity', `The mapping names no class "${className}".`);
    }
    return found as Class<T>;
  }

  private candidatesOf(entity: EntityName): readonly string[] {
    const known = this.candidates.get(entity);
    if (known !== undefined || typeof entity !== 'string') {
      return known ?? [];
    }
    const [, alias = '', rest] = /^(\w+):(.+)$/.exec(entity) ?? [];
    const { aliases } = this.mapping;
    const name = Object.hasOwn(aliases, alias) ? `${aliases[alias]}\\${rest}` : entity.replace(/^\\/, '');
    return this.candidates.get(name) ?? [];
  }
}
