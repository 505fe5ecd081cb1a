import { QueryError } from '../../../dql/index.ts';
import type { EntityName } from '../../../mapping/index.ts';

export interface EntityResultOptions {
  /** What the SQL puts before the name of each of the entity's columns. */
  readonly prefix?: string;
  /** Its key in each record of the result, which is then a list of records. */
  readonly key?: string;
}

export interface EntityResult extends EntityResultOptions {
  readonly alias: string;
  readonly source: EntityName | { readonly parent: string; readonly association: string };
  /** The columns of the result that have other names than in the mapping, by property or by mapped column. */
  readonly renamed: Map<string, string>;
  indexBy?: string;
}

export interface ScalarResult {
  readonly column: string;
  readonly key: string;
  readonly type: string | undefined;
}

/** Says which entities and values the columns of a native query hold. Columns are found by their mapped names. */
export class ResultSetMapping {
  /** @internal */
  readonly entities = new Map<string, EntityResult>();
  /** @internal */
  readonly scalars: ScalarResult[] = [];

  /** Adds a root entity. A field whose column is missing stays unloaded, as with `PARTIAL`. */
  addEntityResult(entity: EntityName, alias: string, options: EntityResultOptions = {}): this {
    return this.add({ ...options, alias, source: entity, renamed: new Map() });
  }

  /** Adds the entities that are loaded into an association of another alias. */
  addJoinedEntityResult(
    alias: string,
    parent: string,
    association: string,
    options: Pick<EntityResultOptions, 'prefix'> = {},
  ): this {
    return this.add({ ...options, alias, source: { parent: this.get(parent).alias, association }, renamed: new Map() });
  }

  /** Reads a field from a column of another name. */
  addFieldResult(alias: string, column: string, field: string): this {
    this.get(alias).renamed.set(field, column);
    return this;
  }

  /** Reads a foreign key or the discriminator, given by its mapped column, from a column of another name. */
  addMetaResult(alias: string, column: string, mappedColumn: string): this {
    return this.addFieldResult(alias, column, mappedColumn);
  }

  /** Adds a value, converted by a column type when one is given. */
  addScalarResult(column: string, key = column, type?: string): this {
    this.scalars.push({ column, key, type });
    return this;
  }

  /** Makes a field the keys of the result, or of a joined collection. */
  addIndexBy(alias: string, field: string): this {
    this.get(alias).indexBy = field;
    return this;
  }

  private add(result: EntityResult): this {
    if (this.entities.has(result.alias)) {
      throw new QueryError('invalid_query', `The result set mapping has an alias "${result.alias}" already.`);
    }
    this.entities.set(result.alias, result);
    return this;
  }

  private get(alias: string): EntityResult {
    const result = this.entities.get(alias);
    if (result === undefined) {
      throw new QueryError('invalid_query', `The result set mapping has no alias "${alias}". Add its entity first.`);
    }
    return result;
  }
}
