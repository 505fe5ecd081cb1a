import type { z } from 'zod';
import { locationOf, validateConfig } from '../../config/index.ts';
import type { Class, ClassInfo } from '../../reflection/index.ts';
import { didYouMean, formatLocation, isPlainObject, type SourceLocation } from '../../support/index.ts';
import { MappingError } from '../MappingError.ts';
import type { LifecycleEvent } from '../metadata/ClassMetadata.ts';
import type { ClassOptions, IndexOptions, LifecycleMethods, MappingType } from './classOptions.ts';
import type { PropertyMapping, Written } from './PropertyMapping.ts';
import type {
  AssociationOptions,
  ClassTarget,
  EmbeddedOptions,
  FieldOptions,
  PolymorphicOptions,
} from './propertyOptions.ts';
import * as schemas from './schemas.ts';

type Kind = PropertyMapping['kind'];

const SCHEMAS: Partial<Record<Kind, z.ZodType<object>>> = {
  field: schemas.fieldSchema,
  embedded: schemas.embeddedSchema,
  polymorphic: schemas.polymorphicSchema,
};

/** Changes replace options key by key, also inside `options`, `joinColumn`, `joinTable` and `extensions`. */
export function mergeOptions<T extends object>(base: T, changes: T): T {
  const merged = { ...base } as Record<string, unknown>;
  for (const [key, value] of Object.entries(changes).filter(([, value]) => value !== undefined)) {
    const old = merged[key];
    const isMap = key !== 'orderBy' && key !== 'targets' && isPlainObject(old) && isPlainObject(value);
    merged[key] = isMap ? { ...old, ...value } : value;
  }
  return merged as T;
}

/** The mapping of one class while it can still change. Every format fills one, and listeners go on from there. */
export class ClassMapping {
  /** The entity that it extends, whose properties are not repeated here. */
  parent: ClassMapping | undefined;
  /** @internal The class name that the default names of its table and of keys to it are made from. */
  namedAfter: string;
  settings: Readonly<ClassOptions> = {};
  /** @internal Where each of the `settings` is written. */
  readonly written = new Map<string, Written>();
  readonly properties = new Map<string, PropertyMapping>();
  /** @internal Changes to the fields of embeddables, by path. */
  readonly embeddedOverrides = new Map<string, Written & { readonly options: FieldOptions }>();
  /** @internal */
  readonly indexes: Array<Written & IndexOptions & { readonly unique: boolean }> = [];
  /** @internal */
  readonly callbacks: Array<Written & { readonly event: LifecycleEvent; readonly method: string }> = [];
  /** @internal */
  readonly listeners: Array<Written & { readonly listener: ClassTarget; readonly methods: LifecycleMethods }> = [];

  constructor(
    readonly type: MappingType,
    readonly info: ClassInfo,
    /** The class object; undefined for an interface that a mapping file extends. */
    readonly target: Class | undefined,
    readonly location: SourceLocation = info.location,
  ) {
    this.namedAfter = info.shortName;
  }

  /** `App\Entity\User` */
  get name(): string {
    return this.info.name;
  }

  /** The topmost entity of its hierarchy. */
  get root(): ClassMapping {
    return this.parent?.root ?? this;
  }

  /** Its own property of that name, or that of an entity that it extends. */
  findProperty(name: string): PropertyMapping | undefined {
    return this.properties.get(name) ?? this.parent?.findProperty(name);
  }

  /** Sets the table, the repository, inheritance or caching. */
  configure(options: ClassOptions, location = this.location): void {
    const changes = this.validate(schemas.classSchema, options, '', location);
    this.settings = mergeOptions(this.settings, changes);
    for (const key of Object.keys(changes)) {
      this.written.set(key, { origin: this.info, location: locationOf(options, key) ?? location });
    }
  }

  mapField(name: string, options: FieldOptions = {}): void {
    this.mapProperty('field', name, options);
  }

  mapEmbedded(name: string, options: EmbeddedOptions = {}): void {
    this.mapProperty('embedded', name, options);
  }

  mapOneToOne(name: string, options: AssociationOptions): void {
    this.mapProperty('oneToOne', name, options);
  }

  mapManyToOne(name: string, options: AssociationOptions): void {
    this.mapProperty('manyToOne', name, options);
  }

  mapOneToMany(name: string, options: AssociationOptions): void {
    this.mapProperty('oneToMany', name, options);
  }

  mapManyToMany(name: string, options: AssociationOptions): void {
    this.mapProperty('manyToMany', name, options);
  }

  mapPolymorphic(name: string, options: PolymorphicOptions = {}): void {
    this.mapProperty('polymorphic', name, options);
  }

  /** @internal What the other `map` methods do, for options that are not checked yet. */
  mapProperty(kind: Kind, name: string, options: unknown, location = this.location): void {
    const checked = this.validate(SCHEMAS[kind] ?? schemas.associationSchema, options, name, location);
    this.addProperty({ kind, name, options: checked, origin: this.info, location } as PropertyMapping);
  }

  /** @internal Takes over a property of another mapping. */
  addProperty(property: PropertyMapping): void {
    const { name, location } = property;
    if (!/^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name) || name in Object.prototype) {
      throw this.error(`"${name}" cannot be the name of a mapped property. Rename it.`, location);
    }
    const first = this.findProperty(name);
    if (first !== undefined) {
      const fix = 'Remove or rename one of the two.';
      throw this.error(`"${name}" is mapped already, at ${formatLocation(first.location)}. ${fix}`, location);
    }
    this.properties.set(name, property);
  }

  /** Changes some options of a mapped property, or of a field of an embeddable (`price.amount`). */
  override(name: string, options: FieldOptions | AssociationOptions | EmbeddedOptions, at?: SourceLocation): void {
    const [head = ''] = name.split('.');
    const property = this.properties.get(head);
    const location = at ?? property?.location ?? this.location;
    if (property === undefined || (head !== name && property.kind !== 'embedded')) {
      const hint = this.parent?.findProperty(head)
        ? ` It belongs to the entity ${this.parent.name}; change it there.`
        : didYouMean(name, this.properties.keys());
      throw this.error(`cannot override "${name}", which no mapped superclass of it maps.${hint}`, location);
    }
    if (head !== name) {
      const changes = this.validate(schemas.fieldSchema, options, name, location);
      const merged = mergeOptions(this.embeddedOverrides.get(name)?.options ?? {}, changes);
      this.embeddedOverrides.set(name, { options: merged, origin: this.info, location });
      return;
    }
    const changes = this.validate(SCHEMAS[property.kind] ?? schemas.associationSchema, options, name, location);
    const merged = mergeOptions<object>(property.options, changes);
    this.properties.set(name, { ...property, options: merged, location } as PropertyMapping);
  }

  addIndex(options: IndexOptions, location = this.location): void {
    const index = this.validate(schemas.indexSchema, options, 'indexes', location);
    this.indexes.push({ ...index, unique: false, origin: this.info, location });
  }

  addUniqueConstraint(options: IndexOptions, location = this.location): void {
    const index = this.validate(schemas.indexSchema, options, 'uniqueConstraints', location);
    this.indexes.push({ ...index, unique: true, origin: this.info, location });
  }

  /** Calls a method of the entity on an event. */
  addLifecycleCallback(event: LifecycleEvent, method: string, location = this.location): void {
    this.validate(schemas.lifecycleSchema, { [event]: [method] }, 'lifecycleCallbacks', location);
    this.callbacks.push({ event, method, origin: this.info, location });
  }

  /** Attaches a listener. Without `methods`, those that are decorated or named after events are called. */
  addEntityListener(listener: ClassTarget, methods: LifecycleMethods = {}, location = this.location): void {
    const checked = this.validate(schemas.lifecycleSchema, methods, 'entityListeners', location);
    this.listeners.push({ listener, methods: checked, origin: this.info, location });
  }

  /** An error that names this class and a place. */
  error(problem: string, location = this.location): MappingError {
    return new MappingError('invalid_mapping', `${this.name}: ${problem}`, { location });
  }

  private validate<T>(schema: z.ZodType<T>, options: unknown, key: string, location: SourceLocation): T {
    return validateConfig(schema, options ?? {}, key === '' ? this.name : `${this.name}.${key}`, location);
  }
}
