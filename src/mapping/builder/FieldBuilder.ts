import { isNamedType } from '../../reflection/index.ts';
import { didYouMean, formatLocation } from '../../support/index.ts';
import { type ClassMapping, mergeOptions } from '../definition/ClassMapping.ts';
import type { EmbeddedMapping, FieldMapping } from '../definition/PropertyMapping.ts';
import { declaredTypeOf } from '../factory/declaredTypes.ts';
import { mergeMappings } from '../factory/mergeMappings.ts';
import type { EmbeddedMetadata, FieldMetadata } from '../metadata/FieldMetadata.ts';
import { buildColumn } from './buildColumn.ts';
import { type BuildContext, describeProperty } from './BuildContext.ts';

/** The entity itself, or an embeddable at some depth in it. */
interface Holder {
  readonly mapping: ClassMapping;
  readonly path: string | undefined;
  readonly outer: readonly string[];
  columnOf(column: string): string;
}

/** Builds the fields that one entity maps itself, with those of its embeddables. */
export class FieldBuilder {
  readonly fields: FieldMetadata[] = [];
  readonly embedded: EmbeddedMetadata[] = [];

  constructor(
    private readonly entity: ClassMapping,
    private readonly context: BuildContext,
  ) {}

  async build(): Promise<this> {
    await this.addAll({ mapping: this.entity, path: undefined, outer: [], columnOf: (column) => column });
    const paths = this.fields.map(({ name }) => name);
    for (const [path, { location }] of this.entity.embeddedOverrides) {
      if (!paths.includes(path)) {
        throw this.entity.error(`cannot override "${path}", which is not a field.${didYouMean(path, paths)}`, location);
      }
    }
    return this;
  }

  private async addAll(holder: Holder): Promise<void> {
    const { mapping } = holder;
    for (const property of mapping.properties.values()) {
      const { name, location } = property;
      const declared = mapping.info.properties.get(name);
      if ((declared?.accessor && declared.readonly) || mapping.info.methods.has(name)) {
        throw mapping.error(`"${name}" is a method or has only a getter, so it cannot be loaded.`, location);
      }
      const inherited = mapping.parent?.findProperty(name);
      if (inherited !== undefined) {
        const problem = `"${name}" is added to an entity that it extends, at ${formatLocation(inherited.location)}.`;
        throw mapping.error(`${problem} Rename one of the two.`, location);
      }
      if (holder.path !== undefined && property.options.extensions !== undefined) {
        throw mapping.error(
          `"${name}" is in an embeddable, where behaviours do not reach. Map it on the entity.`,
          location,
        );
      }
      if (property.kind === 'field') {
        this.addField(holder, property);
      } else if (property.kind === 'embedded') {
        await this.addEmbedded(holder, property);
      } else if (holder.path !== undefined) {
        throw mapping.error(`an embeddable cannot have the association "${name}". Map it on the entity.`, location);
      }
    }
  }

  private addField({ mapping, path, columnOf }: Holder, field: FieldMapping): void {
    const { naming, types } = this.context;
    const name = path === undefined ? field.name : `${path}.${field.name}`;
    const override = this.entity.embeddedOverrides.get(name);
    const options = mergeOptions(field.options, override?.options ?? {});
    const location = override?.location ?? field.location;
    const refuse = (problem: string): Error => mapping.error(`"${field.name}" ${problem}`, location);
    if (path !== undefined && (options.id || options.version)) {
      throw refuse(
        'is in an embeddable, so it cannot be an id or a version. For a value object as id, use a custom type.',
      );
    }
    const column = field.options.column ?? naming.propertyToColumnName(field.name, mapping.namedAfter);
    this.fields.push({
      ...describeProperty(mapping, { ...field, options, location }),
      ...buildColumn(options, declaredTypeOf(mapping, field), types, refuse),
      name,
      declaredBy: this.entity.name,
      column: override?.options.column ?? columnOf(column),
      embeddedIn: path,
    });
  }

  private async addEmbedded(holder: Holder, property: EmbeddedMapping): Promise<void> {
    const { columnPrefix, nullable = false } = property.options;
    const mapping = await this.findEmbeddable(holder, property);
    const path = holder.path === undefined ? property.name : `${holder.path}.${property.name}`;
    this.embedded.push({
      ...describeProperty(holder.mapping, property),
      name: path,
      declaredBy: this.entity.name,
      className: mapping.name,
      reference: mapping.info.reference!,
      nullable,
      embeddedIn: holder.path,
    });
    const prefixed = (column: string): string =>
      columnPrefix === undefined
        ? this.context.naming.embeddedFieldToColumnName(property.name, column)
        : (columnPrefix || '') + column;
    const outer = [...holder.outer, mapping.name];
    await this.addAll({ mapping, path, outer, columnOf: (column) => holder.columnOf(prefixed(column)) });
  }

  private async findEmbeddable({ mapping, outer }: Holder, property: EmbeddedMapping): Promise<ClassMapping> {
    const { catalogue, classes } = this.context;
    const { name, location, options } = property;
    const type = declaredTypeOf(mapping, property);
    const target = options.class ?? (type !== undefined && isNamedType(type) ? type : undefined);
    if (target === undefined) {
      throw mapping.error(
        `the class of the embedded "${name}" is not known. Declare its type, or set "class".`,
        location,
      );
    }
    const info = classes.find(target, property);
    const declared = await catalogue.find(info);
    if (declared?.mapping.type !== 'embeddable') {
      throw mapping.error(
        `"${name}" embeds ${info.name}, which is not an embeddable. Mark it @Embeddable().`,
        location,
      );
    }
    if (outer.includes(info.name)) {
      throw mapping.error(`"${name}" embeds ${info.name} in itself, which would never end.`, location);
    }
    return mergeMappings([...catalogue.ancestorsOf(declared), declared]);
  }
}
