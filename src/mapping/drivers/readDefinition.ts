import { z } from 'zod';
import { entriesOf, locationOf, validateConfig } from '../../config/index.ts';
import { didYouMean, type SourceLocation } from '../../support/index.ts';
import { ClassMapping } from '../definition/ClassMapping.ts';
import type { LifecycleMethods } from '../definition/classOptions.ts';
import type { DefinedMapping } from '../definition/defineMapping.ts';
import type { PropertyMapping } from '../definition/PropertyMapping.ts';
import { classShape, lifecycleSchema } from '../definition/schemas.ts';
import type { ClassFinder } from '../factory/ClassFinder.ts';
import type { LifecycleEvent } from '../metadata/ClassMetadata.ts';
import type { DeclaredClass } from './DeclaredClass.ts';

type Section = Readonly<Record<string, unknown>>;

/** Finds the line of an entry of a section, or of a section. */
export type Locate = (collection: object, key: string) => SourceLocation | undefined;

const KINDS = ['embedded', 'oneToOne', 'manyToOne', 'oneToMany', 'manyToMany', 'polymorphic'] as const;
const section = z.record(z.string(), z.unknown());
const associationKeySchema = z.object({ associationKey: z.literal(true) });
const indexes = z.union([z.array(z.unknown()), section]);
const definitionSchema = z
  .object({
    type: z.enum(['entity', 'mappedSuperclass', 'embeddable', 'extension']),
    ...classShape,
    changeTrackingPolicy: z.literal('DEFERRED_IMPLICIT'),
    id: section,
    fields: section,
    ...Object.fromEntries(KINDS.map((kind) => [kind, section])),
    indexes,
    uniqueConstraints: indexes,
    attributeOverride: section,
    associationOverride: section,
    lifecycleCallbacks: lifecycleSchema,
    entityListeners: section,
  })
  .partial();

class DefinitionReader {
  constructor(
    private readonly mapping: ClassMapping,
    private readonly definition: Section,
    private readonly locate: Locate,
  ) {}

  entries(key: string): Array<{ name: string; options: Section; location: SourceLocation }> {
    const entries = (this.definition[key] ?? {}) as Record<string, Section | null>;
    return entriesOf(entries).map(([name, options]) => ({
      name,
      options: options ?? {},
      location: this.locate(entries, name) ?? this.mapping.location,
    }));
  }

  readProperties(): void {
    const ids = this.entries('id');
    for (const { name, options, location } of ids.filter((id) => !id.options.associationKey)) {
      this.map('field', name, options, location);
      this.mapping.override(name, { id: true });
    }
    for (const kind of ['field', ...KINDS] as const) {
      for (const { name, options, location } of this.entries(kind === 'field' ? 'fields' : kind)) {
        this.map(kind, name, options, location);
      }
    }
    for (const { name, options, location } of ids.filter((id) => id.options.associationKey)) {
      validateConfig(associationKeySchema, options, `${this.mapping.name}.${name}`, location);
      if (!this.mapping.properties.get(name)?.kind.endsWith('ToOne')) {
        throw this.mapping.error(`the association key "${name}" needs a manyToOne or oneToOne of that name.`, location);
      }
      this.mapping.override(name, { id: true });
    }
  }

  readIndexes(): void {
    for (const [key, add] of [
      ['indexes', 'addIndex'],
      ['uniqueConstraints', 'addUniqueConstraint'],
    ] as const) {
      for (const { name, options, location } of this.entries(key)) {
        this.mapping[add](Array.isArray(this.definition[key]) ? options : { name, ...options }, location);
      }
    }
  }

  private map(kind: PropertyMapping['kind'], name: string, options: Section, location: SourceLocation): void {
    const { type, info } = this.mapping;
    if (type !== 'extension' && info.complete && !info.properties.has(name)) {
      const hint = didYouMean(name, info.properties.keys()) || ' Declare it there; a #private one cannot be mapped.';
      throw this.mapping.error(`"${name}" is mapped, but the class has no such property.${hint}`, location);
    }
    this.mapping.mapProperty(kind, name, options, location);
  }
}

/** Reads a class's entry of a YAML file, or the same keys from XML or TypeScript. */
export async function readDefinition(
  { target, definition }: { target: DefinedMapping['target']; definition: unknown },
  location: SourceLocation,
  classes: ClassFinder,
  locate: Locate = locationOf,
): Promise<DeclaredClass> {
  const info = classes.find(target, { location });
  const checked = validateConfig(definitionSchema, definition ?? {}, info.name, location);
  const { type = 'entity', lifecycleCallbacks = {} } = checked;
  const classObject = type === 'extension' ? undefined : await classes.load(info, location);
  const mapping = new ClassMapping(type, info, classObject, location);
  const raw = (definition ?? {}) as Section;
  for (const key of Object.keys(raw).filter((key) => Object.hasOwn(classShape, key))) {
    mapping.configure({ [key]: raw[key] }, locate(raw, key));
  }
  const reader = new DefinitionReader(mapping, raw, locate);
  reader.readProperties();
  reader.readIndexes();
  for (const { name, location } of reader.entries('lifecycleCallbacks')) {
    const event = name as LifecycleEvent;
    lifecycleCallbacks[event]?.forEach((method) => mapping.addLifecycleCallback(event, method, location));
  }
  for (const { name, options, location } of reader.entries('entityListeners')) {
    mapping.addEntityListener(name, options as LifecycleMethods, location);
  }
  return { mapping, overrides: [...reader.entries('attributeOverride'), ...reader.entries('associationOverride')] };
}
