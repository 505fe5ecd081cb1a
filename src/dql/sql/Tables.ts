import type { ClassMetadata, MetadataRegistry } from '../../mapping/index.ts';
import type { Dialect } from './dialects.ts';

/** The entity whose table holds the columns of a property. */
export function ownerOf(metadata: ClassMetadata, property: { readonly declaredBy: string }): string {
  return metadata.inheritance === 'JOINED' ? property.declaredBy : metadata.root;
}

/** The values that the discriminator column has for a class and its subclasses. */
export function discriminatorValues({ name, subclasses, discriminator }: ClassMetadata): string[] {
  return Object.entries(discriminator?.map ?? {})
    .filter(([, entity]) => entity === name || subclasses.includes(entity))
    .map(([value]) => value);
}

export function tableName(dialect: Dialect, { name, schema }: { name: string; schema?: string }): string {
  if (schema === undefined) {
    return dialect.identifier(name);
  }
  return dialect.name === 'sqlite'
    ? dialect.identifier(`${schema}__${name}`)
    : `${dialect.identifier(schema)}.${dialect.identifier(name)}`;
}

export function equalities(left: readonly string[], right: readonly string[]): string {
  return left.map((column, index) => `${column} = ${right[index]}`).join(' AND ');
}

/** The tables behind one alias: one, or one for each class under joined inheritance. */
export class Tables {
  readonly #aliases = new Map<string, string>();

  constructor(
    readonly metadata: ClassMetadata,
    private readonly dialect: Dialect,
    private readonly registry: MetadataRegistry,
    private readonly newAlias: () => string,
  ) {}

  /** The entity whose table is read first. */
  get main(): string {
    return this.metadata.inheritance === 'JOINED' ? this.metadata.name : this.metadata.root;
  }

  get ids(): string[] {
    return this.idsIn(this.main);
  }

  /** The entities whose tables the query uses. */
  get used(): string[] {
    return [...this.#aliases.keys()];
  }

  idsIn(entity: string): string[] {
    return this.metadata.identifierColumns.map((column) => this.column(entity, column));
  }

  alias(entity: string): string {
    const alias = this.#aliases.get(entity) ?? this.newAlias();
    this.#aliases.set(entity, alias);
    return alias;
  }

  column(entity: string, column: string): string {
    return `${this.alias(entity)}.${this.dialect.identifier(column)}`;
  }

  /** `"post" t0`, joined in parentheses with the tables of its parents when it has any. */
  own(isNested: boolean): string {
    const parents = this.metadata.inheritance === 'JOINED' ? this.metadata.parents : [];
    const sql = this.declaration(this.main) + parents.map((parent) => this.#join('INNER', parent)).join('');
    return isNested && parents.length > 0 ? `(${sql})` : sql;
  }

  /** The joins for those subclasses whose columns have been asked for. */
  subclassJoins(): string {
    const used = this.metadata.subclasses.filter((subclass) => this.#aliases.has(subclass));
    return used.map((subclass) => this.#join('LEFT', subclass)).join('');
  }

  declaration(entity: string): string {
    return `${tableName(this.dialect, this.registry.get(entity).table)} AS ${this.alias(entity)}`;
  }

  #join(type: string, entity: string): string {
    return ` ${type} JOIN ${this.declaration(entity)} ON ${equalities(this.idsIn(entity), this.ids)}`;
  }
}
