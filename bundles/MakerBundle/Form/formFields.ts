import { readText } from 'partita/config';
import type { ManagerRegistry } from 'partita/doctrine-bundle';
import type { AssociationMetadata, ClassMetadata, FieldMetadata, MetadataRegistry } from 'partita/mapping';
import type { ClassInfo, PropertyInfo } from 'partita/reflection';
import { MakerError } from '../MakerError.ts';
import type { Place, Project } from '../Project.ts';

export interface FormField {
  readonly name: string;
  /** An export of `partita/form`. Without it, the form guesses from the mapping. */
  readonly type?: string;
  readonly embedded?: FormShape;
  readonly options?: object | undefined;
  /** An id that the user gives, which cannot change afterwards. */
  readonly isId?: boolean;
}

/** What a form type of a class has. */
export interface FormShape {
  readonly place: Place;
  readonly fields: readonly FormField[];
  /** The properties that are unique together. */
  readonly unique: ReadonlyArray<readonly string[]>;
}

const PLAIN_TYPES: Readonly<Record<string, string>> = {
  string: 'TextType',
  number: 'NumberType',
  boolean: 'CheckboxType',
  Date: 'DateTimeType',
  enum: 'EnumType',
};

/** Values that a page should neither show nor take as plain text. */
export function isSecret(name: string): boolean {
  return /password|secret|token$|salt$|securityStamp/i.test(name);
}

function isWritable(property: PropertyInfo | undefined): boolean {
  return property?.visibility === 'public' && !property.readonly && !property.static;
}

/** The property that tells one entity from another for a reader. */
export function labelOf({ fields, identifier }: ClassMetadata): string | undefined {
  const texts = Object.values(fields).filter(({ type, name }) => /string$|^text$/.test(type) && !isSecret(name));
  const usual = texts.find(({ name, nullable }) => !nullable && /^(name|title|label)$/.test(name));
  return (usual ?? texts.find(({ nullable }) => !nullable) ?? fields[identifier[0]!])?.name;
}

class EntityFields {
  constructor(
    private readonly project: Project,
    private readonly registry: MetadataRegistry,
    private readonly entity: ClassMetadata,
  ) {}

  /** The fields of the entity's class, or of an embeddable at `path`. */
  of(info: ClassInfo, path = ''): FormField[] {
    return [...info.properties.values()].filter(isWritable).flatMap(({ name }) => {
      const [field, association, embedded] = [this.entity.fields, this.entity.associations, this.entity.embedded].map(
        (all) => Object.hasOwn(all, path + name),
      );
      if (embedded) {
        return this.embedded(name, path + name);
      }
      if (association) {
        return this.association(this.entity.associations[name]!);
      }
      return field && this.isEditable(this.entity.fields[path + name]!)
        ? { name, isId: this.entity.fields[path + name]!.id }
        : [];
    });
  }

  /** The unique keys whose properties are all among `names`. */
  uniqueKeys(names: readonly string[]): string[][] {
    const { fields, associations, identifier, table } = this.entity;
    const relations = Object.values(associations);
    const propertyOf = (column: string): string =>
      Object.values(fields).find((field) => field.column === column)?.name ??
      relations.find(({ joinColumns }) => joinColumns.some(({ name }) => name === column))?.name ??
      '';
    const keys = [
      [...identifier],
      ...Object.values(fields)
        .filter(({ unique }) => unique)
        .map(({ name }) => [name]),
      ...relations.filter(({ joinColumns }) => joinColumns.some(({ unique }) => unique)).map(({ name }) => [name]),
      ...table.indexes
        .filter(({ unique, where }) => unique && !where)
        .map(({ columns }) => [...new Set(columns.map(propertyOf))]),
    ];
    return [...new Map(keys.map((key) => [key.join(), key])).values()].filter((key) =>
      key.every((name) => names.includes(name)),
    );
  }

  private isEditable({ name, id, type, insertable, updatable, generated, extensions }: FieldMetadata): boolean {
    const isAutomatic =
      (id && this.entity.idGenerator.strategy !== 'NONE') || name === this.entity.versionField || generated;
    const hasNoWidget = /^(json|simple_array|blob|binary)$/.test(type);
    const isManaged = ['timestampable', 'blameable', 'sluggable', 'softDeletable'].some((key) => key in extensions);
    return !isAutomatic && !hasNoWidget && !isManaged && !isSecret(name) && insertable && updatable;
  }

  private association({ name, owning, id, target, toMany, extensions }: AssociationMetadata): FormField[] {
    const hasOwnLabel = this.project.reflector.reflect(target).methods.has('toString');
    const label = hasOwnLabel ? undefined : labelOf(this.registry.get(target));
    const options = { choice_label: label, ...(toMany && { required: false }) };
    return owning && !('blameable' in extensions) ? [{ name, type: 'EntityType', isId: id, options }] : [];
  }

  private embedded(name: string, path: string): FormField {
    const { className, nullable } = this.entity.embedded[path]!;
    const fields = this.of(this.project.reflector.reflect(className), `${path}.`);
    const place = this.project.placeOfName(className);
    return { name, embedded: { place, fields, unique: [] }, options: nullable ? { required: false } : undefined };
  }
}

function plainFields(project: Project, info: ClassInfo): FormField[] {
  return [...info.properties.values()].filter(isWritable).flatMap(({ name, type }) => {
    const widget =
      type.kind === 'string' && /password/i.test(name)
        ? 'PasswordType'
        : PLAIN_TYPES[type.kind === 'global' ? type.name : type.kind];
    if (widget === undefined) {
      project.changes.warnings.push(`"${name}" is left out of the form, since ${type.text} tells no field type.`);
      return [];
    }
    const required = type.nullable || type.kind === 'boolean' ? false : undefined;
    return { name, type: widget, options: { class: type.kind === 'enum' ? type.values : undefined, required } };
  });
}

/** The form of an entity follows its mapping, and that of any other class its declared types. */
export function formShapeOf(project: Project, place: Place, managers: ManagerRegistry | undefined): FormShape {
  const info = project.reflector.reflect(place.name);
  const registry = managers?.getManagerForClass(info.name)?.metadata;
  if (info.kind === 'interface' || (registry === undefined && info.abstract)) {
    const problem = info.kind === 'interface' ? 'is an interface' : 'is abstract, and no entity here extends it';
    throw new MakerError(
      'unsupported',
      `${info.name} ${problem}, so a form could not make one. Name a concrete class.`,
    );
  }
  if (registry === undefined) {
    return { place, fields: plainFields(project, info), unique: [] };
  }
  const entity = new EntityFields(project, registry, registry.get(info.name));
  const fields = entity.of(info);
  const files = [info, ...info.supertypes.values()].map(({ name }) => project.find({ name })?.location.file);
  const checksItself = files.some((file) => file !== undefined && /@UniqueEntity\(/.test(readText(file)));
  return { place, fields, unique: checksItself ? [] : entity.uniqueKeys(fields.map(({ name }) => name)) };
}
