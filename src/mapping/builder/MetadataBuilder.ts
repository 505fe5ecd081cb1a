import type { ClassMapping } from '../definition/ClassMapping.ts';
import { isAssociation } from '../definition/PropertyMapping.ts';
import type { ClassMetadata } from '../metadata/ClassMetadata.ts';
import type { FieldMetadata } from '../metadata/FieldMetadata.ts';
import type { FaultHandler } from '../tolerate.ts';
import { buildAssociation, cacheOf } from './buildAssociation.ts';
import { INTEGER_TYPES } from './buildColumn.ts';
import { type BuildContext, lineageOf } from './BuildContext.ts';
import { buildDiscriminator } from './buildDiscriminator.ts';
import { buildIdGenerator } from './buildIdGenerator.ts';
import { buildCallbacks, buildListeners } from './buildLifecycle.ts';
import { buildPolymorphic } from './buildPolymorphic.ts';
import { buildTable, tableOwnerOf } from './buildTable.ts';
import { checkMetadata } from './checkMetadata.ts';
import { FieldBuilder } from './FieldBuilder.ts';
import { KeyBuilder } from './KeyBuilder.ts';

type Draft = Omit<ClassMetadata, 'table'>;

function extend<T extends { name: string }>(
  inherited: Readonly<Record<string, T>> | undefined,
  own: T[],
): Record<string, T> {
  return { ...inherited, ...Object.fromEntries(own.map((property) => [property.name, property])) };
}

function versionFieldOf(entity: ClassMapping, fields: Readonly<Record<string, FieldMetadata>>): string | undefined {
  const [version, second] = lineageOf(entity)
    .flatMap(({ properties }) => [...properties.values()])
    .filter((property) => property.kind === 'field' && property.options.version);
  if (version === undefined) {
    return undefined;
  }
  const { name, type, declaredBy, location } = fields[(second ?? version).name]!;
  if (second !== undefined || declaredBy !== entity.root.name) {
    throw entity.error(`"${name}" cannot be a version: there is one at most, on the root of a hierarchy.`, location);
  }
  if (!INTEGER_TYPES.includes(type) && !type.startsWith('datetime')) {
    throw entity.error(`the version "${name}" has the type ${type}, but must be an integer or a datetime.`, location);
  }
  return name;
}

/** Turns final mappings into metadata: it fills in every default, and repeats what is inherited. */
export class MetadataBuilder {
  private readonly fields = new Map<ClassMapping, FieldBuilder>();
  private readonly drafts = new Map<ClassMapping, Draft>();
  private readonly entities: readonly ClassMapping[];
  private readonly keys: KeyBuilder;

  constructor(private readonly context: BuildContext) {
    this.entities = [...context.entities.values()];
    this.keys = new KeyBuilder(context, (entity) => this.fields.get(entity)!.fields);
  }

  async build(onFault?: FaultHandler): Promise<ClassMetadata[]> {
    for (const entity of this.entities) {
      this.fields.set(entity, await new FieldBuilder(entity, this.context).build());
    }
    for (const entity of this.entities) {
      this.drafts.set(entity, await this.draft(entity));
    }
    const built = this.entities.map((entity) => {
      const owner = tableOwnerOf(entity);
      const members = this.entities.filter((other) => tableOwnerOf(other) === owner);
      const table = buildTable(
        owner,
        members.map((member) => this.drafts.get(member)!),
        this.context,
      );
      return { ...this.drafts.get(entity)!, table };
    });
    checkMetadata(built, onFault);
    return built;
  }

  private async draft(entity: ClassMapping): Promise<Draft> {
    const { context, keys } = this;
    const { name, info, location, root, settings } = entity;
    const parent = entity.parent && this.drafts.get(entity.parent);
    const properties = [...entity.properties.values()];
    const associations = properties.filter(isAssociation).map((one) => buildAssociation(entity, one, keys));
    const polymorphic = properties
      .filter((property) => property.kind === 'polymorphic')
      .map((property) => buildPolymorphic(entity, property, keys, context));
    const fields = extend(parent?.fields, this.fields.get(entity)!.fields);
    const primaryKey = keys.primaryKeyOf(entity);
    return {
      name,
      shortName: info.shortName,
      reference: info.reference!,
      location,
      abstract: info.abstract,
      readOnly: settings.readOnly ?? parent?.readOnly ?? false,
      repository: this.repositoryOf(entity) ?? parent?.repository,
      fields,
      embedded: extend(parent?.embedded, this.fields.get(entity)!.embedded),
      associations: extend(parent?.associations, associations),
      polymorphic: extend(parent?.polymorphic, polymorphic),
      identifier: primaryKey.properties,
      identifierColumns: primaryKey.columns.map((column) => column.name),
      idGenerator: buildIdGenerator(entity, primaryKey.columns, context),
      versionField: versionFieldOf(entity, fields),
      inheritance: root.settings.inheritanceType ?? 'NONE',
      root: root.name,
      parents: parent === undefined ? [] : [parent.name, ...parent.parents],
      subclasses: this.entities
        .filter((other) => other !== entity && lineageOf(other).includes(entity))
        .map((other) => other.name),
      discriminator: buildDiscriminator(entity, context),
      callbacks: buildCallbacks(entity),
      listeners: await buildListeners(entity, context),
      cache: cacheOf(entity),
      extensions: { ...parent?.extensions, ...settings.extensions },
    };
  }

  private repositoryOf({ settings, written }: ClassMapping): ClassMetadata['repository'] {
    const info =
      settings.repositoryClass && this.context.classes.find(settings.repositoryClass, written.get('repositoryClass')!);
    return info ? { className: info.name, reference: info.reference! } : undefined;
  }
}
