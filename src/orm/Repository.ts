import type { ClassMetadata, EntityName } from '../mapping/index.ts';
import type { EntityManager } from './EntityManager.ts';
import { Finder } from './loading/Finder.ts';
import type {
  ColumnProperty,
  CriterionValue,
  FindByOptions,
  FindCriteria,
  FindOneByOptions,
  FindOptions,
} from './loading/findOptions.ts';
import type { EntityId } from './model/identifiers.ts';
import type { QueryBuilder } from './query/builder/QueryBuilder.ts';
import type { Criteria } from './query/criteria/Criteria.ts';
import { matchInDatabase } from './query/criteria/matchInDatabase.ts';

/** The methods that every repository has for each property: `findByTitle`, `findOneByTitle` and `countByTitle`. */
export type Finders<T> = {
  [K in ColumnProperty<T> as `findBy${Capitalize<K>}`]: (
    value: CriterionValue<T[K]>,
    options?: FindByOptions<T>,
  ) => Promise<T[]>;
} & {
  [K in ColumnProperty<T> as `findOneBy${Capitalize<K>}`]: (
    value: CriterionValue<T[K]>,
    options?: FindOneByOptions<T>,
  ) => Promise<T | null>;
} & { [K in ColumnProperty<T> as `countBy${Capitalize<K>}`]: (value: CriterionValue<T[K]>) => Promise<number> };

/** A repository whose type shows the methods for each property. */
export type EntityRepository<T extends object> = Repository<T> & Finders<T>;

/** Finds the entities of one class, in the current scope. Extend it for queries of your own. */
export class Repository<T extends object> {
  readonly metadata: ClassMetadata;
  private readonly finder: Finder<T>;

  constructor(
    readonly entityManager: EntityManager,
    entity: EntityName<T>,
  ) {
    const { context } = entityManager;
    const model = context.models.get(entity);
    this.metadata = model.metadata;
    this.finder = new Finder(context, model);
    for (const property of new Set(model.slots.map((slot) => slot.property.split('.')[0]!))) {
      for (const method of ['findBy', 'findOneBy', 'countBy'] as const) {
        this.addFinder(method, property);
      }
    }
  }

  /** The entity with an id, or null. */
  find(id: EntityId, options?: FindOptions<T>): Promise<T | null> {
    return this.finder.find(id, options);
  }

  findAll(options?: FindByOptions<T>): Promise<T[]> {
    return this.findBy({} as FindCriteria<T>, options);
  }

  /** The entities whose properties equal the given values, by default in the order of their ids. */
  findBy(criteria: FindCriteria<T>, options?: FindByOptions<T>): Promise<T[]> {
    return this.finder.findBy(criteria, options);
  }

  async findOneBy(criteria: FindCriteria<T>, options?: FindOneByOptions<T>): Promise<T | null> {
    return (await this.finder.findBy(criteria, { ...options, limit: 1 }))[0] ?? null;
  }

  count(criteria?: FindCriteria<T>): Promise<number> {
    return this.finder.count(criteria ?? {});
  }

  matching(criteria: Criteria): Promise<T[]> {
    return matchInDatabase<T>(this.entityManager, this.metadata, criteria);
  }

  /** A query that selects this entity under an alias. */
  createQueryBuilder(alias: string, indexBy?: string): QueryBuilder<T> {
    return this.entityManager
      .createQueryBuilder<T>()
      .select(alias)
      .from(this.metadata.name, alias, indexBy) as QueryBuilder<T>;
  }

  /** A new instance of the application's class for this entity. It is not persisted. */
  create(...parameters: unknown[]): T {
    return this.entityManager.create<T>(this.metadata.name, ...parameters);
  }

  private addFinder(method: 'findBy' | 'findOneBy' | 'countBy', property: string): void {
    const name = method + property.charAt(0).toUpperCase() + property.slice(1);
    const value = (given: unknown, options?: FindByOptions<T>): Promise<unknown> => {
      const criteria = { [property]: given } as FindCriteria<T>;
      return method === 'countBy' ? this.count(criteria) : this[method](criteria, options);
    };
    if (!(name in this)) {
      Object.defineProperty(this, name, { value, writable: true, configurable: true });
    }
  }
}
