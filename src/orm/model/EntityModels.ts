import type { AssociationMetadata, ColumnShape, EntityName, MetadataRegistry } from '../../mapping/index.ts';
import { describeValue, OrmError } from '../OrmError.ts';
import type { TypeRegistry } from '../types/TypeRegistry.ts';
import { EntityModel, type Slot } from './EntityModel.ts';

/** The models of all entities of one manager. */
export class EntityModels {
  readonly all: readonly EntityModel[];
  private readonly byName = new Map<EntityName, EntityModel>();

  constructor(
    private readonly registry: MetadataRegistry,
    private readonly types: TypeRegistry,
  ) {
    this.all = registry.all.map((metadata) => new EntityModel(metadata, registry.classOf(metadata.name)));
    for (const model of this.all) {
      this.byName.set(model.metadata.name, model).set(model.entityClass, model);
    }
    for (const model of this.all) {
      this.describe(model);
    }
  }

  get(entity: EntityName): EntityModel {
    return this.byName.get(entity) ?? this.byName.get(this.registry.get(entity).name)!;
  }

  /** The model of an object, which must be an entity. `role` says where it was met. */
  of(entity: unknown, role: string): EntityModel {
    const isObject = typeof entity === 'object' && entity !== null;
    const metadata = isObject ? this.registry.ofInstance(entity) : undefined;
    if (metadata !== undefined) {
      return this.get(metadata.name);
    }
    const name = isObject ? entity.constructor?.name : undefined;
    const hint =
      isObject && name !== undefined && this.registry.has(entity.constructor as EntityName)
        ? `Another class stands for ${name} in this application: create it with entityManager.create(${name}).`
        : 'Pass an instance of a class that this entity manager maps.';
    throw new OrmError('not_an_entity', `${role} is ${describeValue(entity)}, which is not an entity. ${hint}`);
  }

  private describe(model: EntityModel): void {
    const { metadata } = model;
    model.root = this.get(metadata.root);
    model.family.push(model, ...metadata.subclasses.map((name) => this.get(name)));
    const holders =
      metadata.inheritance === 'JOINED' ? [...metadata.parents.toReversed(), metadata.name] : [metadata.root];
    model.holders.push(...holders.map((name) => this.get(name)));

    const others = [...Object.keys(metadata.fields), ...Object.keys(metadata.associations)];
    for (const name of new Set([...metadata.identifier, ...others])) {
      if (Object.hasOwn(metadata.fields, name)) {
        this.addField(model, name);
      } else {
        this.addAssociation(model, metadata.associations[name]!);
      }
    }
    for (const [name, polymorphic] of Object.entries(metadata.polymorphic)) {
      const { typeColumn, idColumn, targets, nullable } = polymorphic;
      const relation = {
        kind: 'polymorphic',
        name,
        metadata: polymorphic,
        nullable,
        targets: new Map(Object.entries(targets).map(([value, target]) => [value, this.get(target)])),
        slots: [
          this.addSlot(model, polymorphic, typeColumn.name, typeColumn),
          this.addSlot(model, polymorphic, idColumn.name, idColumn),
        ],
      } as const;
      model.toOnes.push(relation);
      model.relations.set(name, relation);
    }
    for (const [name, embedded] of Object.entries(metadata.embedded)) {
      const key = name.slice(name.lastIndexOf('.') + 1);
      model.embedded.set(name, { metadata: embedded, class: this.registry.classOf(embedded.className), key });
    }
    model.idSlots = model.slots.slice(0, metadata.identifierColumns.length);
    model.version = model.fields.get(metadata.versionField ?? '');
  }

  private addField(model: EntityModel, name: string): void {
    const metadata = model.metadata.fields[name]!;
    const parents = name.split('.');
    const key = parents.pop()!;
    model.fields.set(name, {
      name,
      metadata,
      parents,
      key,
      slot: this.addSlot(model, metadata, metadata.column, metadata),
    });
  }

  private addAssociation(model: EntityModel, metadata: AssociationMetadata): void {
    const common = { name: metadata.name, metadata, target: this.get(metadata.target) };
    let relation;
    if (metadata.toMany) {
      model.collections.push((relation = { ...common, kind: 'collection' } as const));
    } else if (metadata.owning) {
      const slots = metadata.joinColumns.map((column) => this.addSlot(model, metadata, column.name, column));
      const nullable = !metadata.id && metadata.joinColumns.some((column) => column.nullable);
      model.toOnes.push((relation = { ...common, kind: 'reference', slots, nullable } as const));
    } else {
      model.inverses.push((relation = { ...common, kind: 'inverse' } as const));
    }
    model.relations.set(metadata.name, relation);
    if (metadata.fetch === 'EAGER') {
      model.eager.push(relation);
    }
  }

  private addSlot(
    model: EntityModel,
    property: { readonly name: string; readonly declaredBy: string },
    column: string,
    shape: ColumnShape,
  ): Slot {
    const slot = {
      index: model.slots.length,
      holder: model.metadata.inheritance === 'JOINED' ? property.declaredBy : model.metadata.root,
      column,
      converter: this.types.converter(shape),
      property: property.name,
    };
    model.slots.push(slot);
    return slot;
  }
}
