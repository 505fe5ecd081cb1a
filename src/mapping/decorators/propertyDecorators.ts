import type {
  AssociationOptions,
  ClassTarget,
  EmbeddedOptions,
  FieldOptions,
  IdStrategy,
  JoinColumnOptions,
  JoinTableOptions,
  PolymorphicOptions,
  SequenceOptions,
} from '../definition/propertyOptions.ts';
import { mappingDecorator } from './Declaration.ts';

export interface ColumnDecoratorOptions extends Omit<FieldOptions, 'column'> {
  /** The column's name. By default the naming strategy makes it from the property's. */
  name?: string;
}

type ToOneOptions = Omit<AssociationOptions, 'orderBy' | 'indexBy' | 'joinTable'>;
type ToManyOptions = Omit<AssociationOptions, 'joinColumn' | 'joinColumns' | 'id'>;

export function toFieldOptions({ name, ...options }: ColumnDecoratorOptions): FieldOptions {
  return { column: name, ...options };
}

/** Stores the property in a column. Its type, and whether it may be null, follow from the declared type. */
export const Column = mappingDecorator('Column', (options: ColumnDecoratorOptions = {}) => ({
  on: 'property',
  kind: 'field',
  options: toFieldOptions(options),
}));

/** Makes the field or the to-one association the id, or a part of it. */
export const Id = mappingDecorator('Id', () => ({ on: 'property', options: { id: true } }));

/** Has the id generated: by the database unless another strategy is named. */
export const GeneratedValue = mappingDecorator(
  'GeneratedValue',
  (strategy: IdStrategy | { strategy?: IdStrategy } = 'AUTO') => ({
    on: 'property',
    options: { generator: typeof strategy === 'string' ? { strategy } : strategy },
  }),
);

/** The sequence that the id comes from. */
export const SequenceGenerator = mappingDecorator('SequenceGenerator', (sequenceGenerator: SequenceOptions) => ({
  on: 'property',
  options: { sequenceGenerator },
}));

/** The class that makes the id. */
export const CustomIdGenerator = mappingDecorator('CustomIdGenerator', (generator: ClassTarget) => ({
  on: 'property',
  options: { customIdGenerator: { class: generator } },
}));

/** Makes the field the version for optimistic locking. */
export const Version = mappingDecorator('Version', () => ({ on: 'property', options: { version: true } }));

/** Stores the fields of an embeddable in this entity's table. */
export const Embedded = mappingDecorator('Embedded', (options: EmbeddedOptions = {}) => ({
  on: 'property',
  kind: 'embedded',
  options,
}));

/** One entity on each side. The side without `mappedBy` holds the foreign key. */
export const OneToOne = mappingDecorator('OneToOne', (options: ToOneOptions = {}) => ({
  on: 'property',
  kind: 'oneToOne',
  options,
}));

/** A foreign key to another entity. */
export const ManyToOne = mappingDecorator(
  'ManyToOne',
  (options: Omit<ToOneOptions, 'mappedBy' | 'orphanRemoval'> = {}) => ({ on: 'property', kind: 'manyToOne', options }),
);

/** The entities whose many-to-one `mappedBy` refers to this one. */
export const OneToMany = mappingDecorator(
  'OneToMany',
  (options: Omit<ToManyOptions, 'inversedBy' | 'joinTable'> & { mappedBy: string }) => ({
    on: 'property',
    kind: 'oneToMany',
    options,
  }),
);

/** Entities that are linked through a join table, which the side without `mappedBy` writes. */
export const ManyToMany = mappingDecorator('ManyToMany', (options: ToManyOptions = {}) => ({
  on: 'property',
  kind: 'manyToMany',
  options,
}));

/** A reference to any of several entities. */
export const Polymorphic = mappingDecorator('Polymorphic', (options: PolymorphicOptions = {}) => ({
  on: 'property',
  kind: 'polymorphic',
  options,
}));

/** A column of the foreign key; on a many-to-many, of the join table's key to this entity. */
export const JoinColumn = mappingDecorator('JoinColumn', (options: JoinColumnOptions) => ({
  on: 'property',
  joinColumn: 'own',
  options,
}));

/** A column of the join table's key to the target. */
export const InverseJoinColumn = mappingDecorator('InverseJoinColumn', (options: JoinColumnOptions) => ({
  on: 'property',
  joinColumn: 'inverse',
  options,
}));

/** The table of a many-to-many. */
export const JoinTable = mappingDecorator('JoinTable', (joinTable: JoinTableOptions) => ({
  on: 'property',
  options: { joinTable },
}));

/** The order in which a collection is loaded. */
export const OrderBy = mappingDecorator('OrderBy', (orderBy: Record<string, 'ASC' | 'DESC'>) => ({
  on: 'property',
  options: { orderBy },
}));
