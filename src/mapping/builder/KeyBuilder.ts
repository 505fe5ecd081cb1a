import { type ClassMapping, mergeOptions } from '../definition/ClassMapping.ts';
import { type AssociationMapping, isAssociation } from '../definition/PropertyMapping.ts';
import type { JoinColumnOptions, JoinColumns } from '../definition/propertyOptions.ts';
import type { JoinColumnMetadata, JoinTableMetadata } from '../metadata/AssociationMetadata.ts';
import type { ColumnShape, FieldMetadata } from '../metadata/FieldMetadata.ts';
import type { BuildContext } from './BuildContext.ts';

export type KeyColumn = ColumnShape & { readonly name: string };

interface ForeignKey {
  readonly target: ClassMapping;
  readonly written: readonly JoinColumnOptions[];
  /** What holds for every column, unless it says otherwise. */
  readonly defaults: JoinColumnOptions;
  nameOf(referencedColumn: string | undefined): string;
}

function listOf(columns: JoinColumns | undefined): readonly JoinColumnOptions[] {
  return Array.isArray(columns) ? columns : Object.entries(columns ?? {}).map(([name, rest]) => ({ name, ...rest }));
}

/** What a column that refers to this one must have in common with it. */
export function shapeOf({ type, length, precision, scale, options }: ColumnShape): ColumnShape {
  const { fixed, unsigned, charset, collation } = options;
  return { type, length, precision, scale, options: { fixed, unsigned, charset, collation } };
}

/** Works out primary keys and the columns that refer to them, which may depend on each other. */
export class KeyBuilder {
  private readonly visiting = new Set<ClassMapping>();

  constructor(
    private readonly context: BuildContext,
    private readonly fieldsOf: (entity: ClassMapping) => readonly FieldMetadata[],
  ) {}

  targetOf({ options }: AssociationMapping): ClassMapping {
    return this.context.entities.get(options.targetEntity as string)!;
  }

  /** The properties of the id, and the columns of the primary key. */
  primaryKeyOf({ root }: ClassMapping): { properties: string[]; columns: KeyColumn[] } {
    const fields = this.fieldsOf(root).filter((field) => field.id);
    const associations = [...root.properties.values()].filter(isAssociation).filter(({ options }) => options.id);
    if (fields.length + associations.length === 0) {
      throw root.error('an entity needs an id. Add one: @Id() @GeneratedValue() id!: number');
    }
    if (this.visiting.has(root)) {
      throw root.error('its id refers, through associations, to itself. Give one of the entities an id of its own.');
    }
    this.visiting.add(root);
    const foreign = associations.flatMap((association) => this.joinColumnsOf(root, association));
    this.visiting.delete(root);
    const columns = [...fields.map((field) => ({ ...field, name: field.column })), ...foreign];
    return {
      properties: [...fields, ...associations].map(({ name }) => name),
      columns: columns.filter((column, position) => columns.findIndex(({ name }) => name === column.name) === position),
    };
  }

  joinColumnsOf(entity: ClassMapping, association: AssociationMapping): JoinColumnMetadata[] {
    const { name, kind, options } = association;
    const { joinColumn = {}, id = false } = options;
    const listed = listOf(options.joinColumns);
    const isNamed = joinColumn.name !== undefined || joinColumn.referencedColumnName !== undefined;
    const columns = this.build(entity, association, {
      target: this.targetOf(association),
      written: listed.length === 0 && isNamed ? [joinColumn] : listed,
      defaults: mergeOptions({ unique: kind === 'oneToOne' && !id }, joinColumn),
      nameOf: (referenced) => this.context.naming.joinColumnName(name, referenced),
    });
    return id ? columns.map((column) => ({ ...column, nullable: false })) : columns;
  }

  joinTableOf(entity: ClassMapping, association: AssociationMapping): JoinTableMetadata {
    const { naming } = this.context;
    const target = this.targetOf(association);
    const { name, schema, joinColumns, inverseJoinColumns } = association.options.joinTable ?? {};
    const isSelfReference = entity.namedAfter === target.namedAfter;
    const side = (to: ClassMapping, columns: JoinColumns | undefined, role: string): JoinColumnMetadata[] =>
      this.build(entity, association, {
        target: to,
        written: listOf(columns),
        defaults: columns === undefined ? { onDelete: 'CASCADE' } : {},
        nameOf: (referenced) =>
          naming.joinKeyColumnName(
            to.namedAfter,
            [isSelfReference && role, referenced].filter(Boolean).join('_') || 'id',
          ),
      }).map((column) => ({ ...column, nullable: false }));
    return {
      ...splitSchema(name ?? naming.joinTableName(entity.namedAfter, target.namedAfter, association.name), schema),
      joinColumns: side(entity, joinColumns, 'source'),
      inverseJoinColumns: side(target, inverseJoinColumns, 'target'),
    };
  }

  private build(entity: ClassMapping, { name, location }: AssociationMapping, key: ForeignKey): JoinColumnMetadata[] {
    const { columns } = this.primaryKeyOf(key.target);
    const matches = columns.map((column, position) => {
      const unnamed = key.written[position]?.referencedColumnName === undefined ? key.written[position] : undefined;
      return key.written.find((one) => one.referencedColumnName === column.name) ?? unnamed;
    });
    if (key.written.length > 0 && (key.written.length !== columns.length || matches.includes(undefined))) {
      const expected = columns.map((column) => `"${column.name}"`).join(', ');
      const problem = `the join columns of "${name}" must refer, one each, to the id of ${key.target.name}: ${expected}.`;
      throw entity.error(problem, location);
    }
    return columns.map((column, position) => {
      const written = mergeOptions(key.defaults, matches[position] ?? {});
      const { nullable = true, unique = false, onDelete, columnDefinition } = written;
      if (onDelete === 'SET NULL' && !nullable) {
        throw entity.error(`"${name}" is set to null on delete, but may not be null. Make it nullable.`, location);
      }
      return {
        ...mergeOptions(shapeOf(column), { type: column.type, options: written.options ?? {} }),
        name: written.name ?? key.nameOf(columns.length > 1 ? column.name : undefined),
        referencedColumnName: column.name,
        nullable,
        unique,
        onDelete,
        columnDefinition,
      };
    });
  }
}

/** A table's name may have its schema before a dot. */
export function splitSchema(table: string, schema: string | undefined): { name: string; schema: string | undefined } {
  const dot = table.indexOf('.');
  return dot === -1 ? { name: table, schema } : { name: table.slice(dot + 1), schema: table.slice(0, dot) };
}
