import type { AssociationMetadata, ClassMetadata, FieldMetadata } from '../../../mapping/index.ts';
import { didYouMean, messageOf } from '../../../support/index.ts';
import type { OrmContext } from '../../OrmContext.ts';
import { OrmError } from '../../OrmError.ts';
import type { Comparison } from './CriteriaExpression.ts';
import type { Orderings } from './Criteria.ts';

export type PropertyKind = 'text' | 'number' | 'plain' | 'opaque' | 'toOne' | 'toMany';
type Use = Comparison['operator'] | 'orderBy';

const FIELD_KINDS: Readonly<Record<string, PropertyKind>> = {
  string: 'text',
  ascii_string: 'text',
  text: 'text',
  smallint: 'number',
  integer: 'number',
  bigint: 'number',
  decimal: 'number',
  float: 'number',
  json: 'opaque',
  simple_array: 'opaque',
  blob: 'opaque',
};

const ORDERED: readonly Use[] = ['isNull', 'in', '<', '<=', '>', '>=', 'orderBy'];
const USES: Readonly<Record<PropertyKind, readonly Use[]>> = {
  text: [...ORDERED, 'contains', 'startsWith', 'endsWith'],
  number: ORDERED,
  plain: ORDERED,
  opaque: ['isNull'],
  toOne: ['isNull', 'in', 'orderBy'],
  toMany: ['memberOf'],
};

/** The order that decides between entities which criteria rank alike. */
export function completeOrder(
  orderings: Orderings,
  metadata: ClassMetadata,
  association?: AssociationMetadata,
): Orderings {
  const byId = metadata.identifier.map((property) => [property, 'ASC'] as const);
  const further = [...Object.entries(association?.orderBy ?? {}), ...byId];
  return further.reduce((order, [name, direction]) => ({ ...order, [name]: order[name] ?? direction }), orderings);
}

/** A property that criteria name. Memory and SQL both ask it, so they accept the same criteria and values. */
export class MappedProperty {
  readonly kind: PropertyKind;
  readonly field: FieldMetadata | undefined;
  readonly association: AssociationMetadata | undefined;

  constructor(
    private readonly context: OrmContext,
    private readonly metadata: ClassMetadata,
    readonly name: string,
    use: Use,
  ) {
    const { fields, associations, polymorphic } = metadata;
    this.field = Object.hasOwn(fields, name) ? fields[name] : undefined;
    this.association = Object.hasOwn(associations, name) ? associations[name] : undefined;
    if (this.field !== undefined) {
      this.kind = FIELD_KINDS[context.connection.types.storageOf(this.field).type] ?? 'plain';
    } else if (this.association !== undefined || Object.hasOwn(polymorphic, name)) {
      this.kind = this.association?.toMany ? 'toMany' : 'toOne';
    } else {
      const hint = didYouMean(name, Object.keys({ ...fields, ...associations, ...polymorphic }));
      throw new OrmError('unknown_property', `${metadata.name} has no field or association "${name}".${hint}`);
    }
    if (this.kind === 'toOne' && this.association?.owning === false) {
      this.refuse('It is an inverse side. Join it in a query builder.');
    }
    if (!USES[this.kind].includes(use) || (use === 'orderBy' && !this.field && !this.association)) {
      this.refuse(
        `"${use === 'in' ? 'eq' : use}" does not apply to ${this.field ? `the type ${this.field.type}` : 'this association'}.`,
      );
    }
  }

  get isNullable(): boolean {
    const { field, association } = this;
    if (field !== undefined) {
      return field.nullable || field.embeddedIn !== undefined;
    }
    return association?.joinColumns.some(({ nullable }) => nullable) ?? true;
  }

  /** A field's value as its column would hold it. Any number can be compared with a column of numbers. */
  toDatabase(value: unknown): unknown {
    if (this.isPlainNumber(value)) {
      return value;
    }
    try {
      return this.context.connection.types.converter(this.field!).toDatabase(value);
    } catch (cause) {
      return this.refuse(messageOf(cause));
    }
  }

  /** A value to compare with, as an entity would hold it. An id that stands for an entity becomes its database value. */
  operand(value: unknown): unknown {
    const { types } = this.context.connection;
    if (this.field !== undefined) {
      return this.isPlainNumber(value) ? value : types.converter(this.field).fromDatabase(this.toDatabase(value));
    }
    const actual = typeof value === 'object' && value !== null ? this.context.metadata.ofInstance(value) : undefined;
    const target = this.association && this.context.metadata.get(this.association.target);
    if (actual !== undefined) {
      return target === undefined || actual.root === target.root
        ? value
        : this.refuse(`It refers to a ${target.name}, not to a ${actual.name}.`);
    }
    const id = target?.identifier.length === 1 ? target.fields[target.identifier[0]!] : undefined;
    if (id === undefined) {
      return this.refuse('Pass an entity.');
    }
    try {
      return types.converter(id).fromDatabase(types.converter(id).toDatabase(value));
    } catch (cause) {
      return this.refuse(`Pass an entity or its id. ${messageOf(cause)}`);
    }
  }

  /** The database values of the id of an entity, or of an `operand` that is an id. Undefined before it has one. */
  idOf(operand: unknown): readonly unknown[] | undefined {
    const { context, association } = this;
    if (typeof operand !== 'object' || context.metadata.ofInstance(operand!) === undefined) {
      const { fields, identifier } = context.metadata.get(association!.target);
      return [context.connection.types.converter(fields[identifier[0]!]!).toDatabase(operand)];
    }
    try {
      return context.identify(operand!);
    } catch (error) {
      if (error instanceof OrmError) {
        return undefined;
      }
      throw error;
    }
  }

  /** Whether a column of the association's key holds numbers. */
  hasNumericKey(index: number): boolean {
    const column = this.association?.joinColumns[index];
    return column !== undefined && FIELD_KINDS[this.context.connection.types.storageOf(column).type] === 'number';
  }

  private isPlainNumber(value: unknown): boolean {
    return this.kind === 'number' && Number.isFinite(value) && !this.context.connection.types.custom(this.field!.type);
  }

  private refuse(reason: string): never {
    throw new OrmError('invalid_criteria', `Cannot match ${this.metadata.name} on "${this.name}". ${reason}`);
  }
}
