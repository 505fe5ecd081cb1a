import type { SqlEntityManager } from '@mikro-orm/sql';
import type { ClassMetadata, EntityName, MetadataRegistry } from '../mapping/index.ts';
import { Scoped } from '../scope/index.ts';
import type { MaybePromise } from '../support/index.ts';
import { Collection, contentsOf } from './collections/Collection.ts';
import type { Connection } from './connection/Connection.ts';
import type { TransactionOptions } from './connection/Transaction.ts';
import { takesArguments } from './entities/instantiate.ts';
import type { EntityManagerOptions } from './EntityManagerOptions.ts';
import type { EventManager } from './events/EventManager.ts';
import type { FilterCollection } from './filters/FilterCollection.ts';
import { Finder } from './loading/Finder.ts';
import type { FindOptions } from './loading/findOptions.ts';
import type { LockMode } from './LockMode.ts';
import type { Entity, EntityModel } from './model/EntityModel.ts';
import { type EntityId, parseId } from './model/identifiers.ts';
import { OrmContext } from './OrmContext.ts';
import { OrmError } from './OrmError.ts';
import { QueryBuilder } from './query/builder/QueryBuilder.ts';
import type { QueryCache } from './query/cache/QueryCache.ts';
import type { ResultCache } from './query/cache/ResultCache.ts';
import { NativeQuery } from './query/native/NativeQuery.ts';
import type { ResultSetMapping } from './query/native/ResultSetMapping.ts';
import { Query } from './query/Query.ts';
import { QueryServices } from './query/QueryServices.ts';
import { type EntityRepository, Repository } from './Repository.ts';
import { SecondLevelCache } from './second-level-cache/SecondLevelCache.ts';
import { Flush } from './unit-of-work/Flush.ts';
import { lockEntity } from './unit-of-work/locks.ts';
import { refreshEntity } from './unit-of-work/refreshEntity.ts';
import type { UnitOfWork } from './unit-of-work/UnitOfWork.ts';

/** Loads and saves entities. One instance serves all requests: each scope has a unit of work of its own behind it. */
export class EntityManager {
  readonly name: string;
  readonly connection: Connection;
  readonly metadata: MetadataRegistry;
  readonly eventManager: EventManager;
  /** The second-level cache. */
  readonly cache: SecondLevelCache;
  /** @internal */
  readonly context: OrmContext;
  private readonly repositories = new Map<EntityModel, Repository<object>>();
  private readonly flushing = new Scoped<{ isRunning: boolean }>('A flush');

  constructor(options: EntityManagerOptions) {
    this.name = options.name ?? 'default';
    this.connection = options.connection;
    this.metadata = options.metadata;
    this.context = new OrmContext(this, options);
    this.eventManager = this.context.eventManager;
    this.cache = new SecondLevelCache(this.context);
  }

  /** The unit of work of the current scope. */
  get unitOfWork(): UnitOfWork {
    return this.context.unitOfWork;
  }

  /** The filters of the current scope. */
  get filters(): FilterCollection {
    return this.context.filters;
  }

  /** False after a flush has failed in this scope, until `reset()`. */
  get isOpen(): boolean {
    return this.unitOfWork.isOpen;
  }

  /** The SQL that queries have been compiled to. */
  get queryCache(): QueryCache {
    return QueryServices.of(this.context).queryCache;
  }

  /** The rows of the queries that ask to be cached. */
  get resultCache(): ResultCache {
    return QueryServices.of(this.context).resultCache;
  }

  getClassMetadata(entity: EntityName): ClassMetadata {
    return this.metadata.get(entity);
  }

  /** The repository of an entity, or of the one that an interface or a mapped superclass stands for. */
  getRepository<T extends object, R extends Repository<T> = EntityRepository<T>>(entity: EntityName<T>): R {
    const model = this.context.models.get(entity);
    let repository = this.repositories.get(model);
    if (repository === undefined) {
      const { name, repository: custom } = model.metadata;
      const type = custom
        ? this.metadata.classOf(custom.className)
        : (this.context.options.defaultRepositoryClass ?? Repository);
      this.repositories.set(model, (repository = new (type as typeof Repository)(this, name)));
    }
    return repository as unknown as R;
  }

  /** A new instance of the class that stands for `entity` in this application. It is not persisted. */
  create<T extends object>(entity: EntityName<T>, ...parameters: unknown[]): T {
    const { entityClass, metadata, collections, name } = this.context.models.get(entity);
    if (metadata.abstract) {
      throw new OrmError('not_instantiable', `${name} is abstract. Create one of ${metadata.subclasses.join(', ')}.`);
    }
    if (parameters.length > 0 && !takesArguments(entityClass)) {
      throw new OrmError(
        'not_instantiable',
        `The further arguments of create() go to the constructor, and that of ${name} takes none. ` +
          `To set properties, write Object.assign(create(${name}), values).`,
      );
    }
    const created = new (entityClass as new (...given: unknown[]) => Entity)(...parameters);
    for (const { name: property, metadata: association } of collections) {
      const collection = (created[property] ??= new Collection());
      if (collection instanceof Collection) {
        contentsOf(collection).bind(created, association);
      }
    }
    return created as T;
  }

  /** The entity with an id, or null. It asks the database only when the scope does not have it yet. */
  async find<T extends object>(entity: EntityName<T>, id: EntityId, options?: FindOptions<T>): Promise<T | null> {
    return new Finder<T>(this.context, this.context.models.get(entity)).find(id, options);
  }

  /** An entity that is not loaded, to set a relation or to remove a row without a query. */
  getReference<T extends object>(entity: EntityName<T>, id: EntityId): T {
    const model = this.context.models.get(entity);
    const values = parseId(model, id);
    if (values === undefined) {
      throw new OrmError('invalid_id', `No ${model.name} can have this id: it is not of the type of its column.`);
    }
    const state = this.context.openUnitOfWork.identityMap.reference(model, values);
    if (state.isLoaded && !state.model.isA(model)) {
      throw new OrmError('invalid_id', `The entity with this id is a ${state.model.name}, not a ${model.name}.`);
    }
    return state.entity as T;
  }

  createQuery<T = unknown>(dql: string): Query<T> {
    return new Query<T>(this, dql);
  }

  createQueryBuilder<T = unknown>(): QueryBuilder<T> {
    return new QueryBuilder<T>(this);
  }

  /** A query in SQL, whose rows become what the mapping says. */
  createNativeQuery<T = unknown>(sql: string, mapping: ResultSetMapping): NativeQuery<T> {
    return new NativeQuery<T>(this, sql, mapping);
  }

  /** Has the next flush insert new entities. For one that was removed, it takes the removal back. */
  persist(...entities: object[]): void {
    const unitOfWork = this.unitOfWorkToChange();
    entities.forEach((entity) => unitOfWork.persist(entity));
  }

  /** Has the next flush delete entities. */
  remove(...entities: object[]): void {
    const unitOfWork = this.unitOfWorkToChange();
    entities.forEach((entity) => unitOfWork.remove(entity));
  }

  /** Writes every change of this scope in one transaction. If it fails, nothing is written and the manager closes. */
  async flush(): Promise<void> {
    const unitOfWork = this.unitOfWorkToChange();
    if (this.flushing.peek()?.isRunning) {
      throw new OrmError(
        'nested_flush',
        'flush() was called by a listener during a flush. Leave it out: what a listener changes or persists is saved anyway.',
      );
    }
    await this.connection.transactions.inTurn(async () => {
      const mark = { isRunning: true };
      unitOfWork.assertOpen();
      try {
        await this.flushing.run(mark, () => new Flush(this.context, unitOfWork).run());
      } catch (error) {
        unitOfWork.close(error);
        throw error;
      } finally {
        mark.isRunning = false;
      }
    });
    await this.eventManager.dispatchEvent('postFlush', { entityManager: this });
  }

  /** Runs `work` and a flush in one transaction, or in a savepoint when there is one already. */
  async transactional<T>(work: (entityManager: this) => MaybePromise<T>, options?: TransactionOptions): Promise<T> {
    this.context.assertOpen();
    return this.connection.transactional(async () => {
      try {
        const result = await work(this);
        await this.flush();
        return result;
      } catch (error) {
        this.unitOfWork.abandon(error);
        throw error;
      }
    }, options);
  }

  /** Checks an entity's version, or locks its row until the transaction ends. */
  async lock(entity: object, mode: LockMode, version?: number | string | Date): Promise<void> {
    await lockEntity(this.context.openUnitOfWork.managedState(entity, 'cannot be locked'), mode, version);
  }

  /** Reads an entity anew, and drops its unflushed changes. */
  async refresh(entity: object, lock?: LockMode): Promise<void> {
    const { openUnitOfWork } = this.context;
    // Beside a flush it would read the old row, and the next flush would write that back.
    await this.connection.transactions.inTurn(() =>
      refreshEntity(openUnitOfWork.managedState(entity, 'cannot be refreshed'), lock),
    );
  }

  /** Whether the entity belongs to this scope and has not been removed. */
  contains(entity: object): boolean {
    return (this.unitOfWork.stateOf(entity)?.status ?? 'removed') !== 'removed';
  }

  /** Lets go of an entity: its changes are no longer saved. */
  detach(entity: object): void {
    this.context.models.of(entity, 'The argument of detach()');
    this.unitOfWork.detach(entity);
  }

  /** Lets go of all entities, and of their unflushed changes. */
  clear(): void {
    this.unitOfWork.clear();
    this.unitOfWork.awaitAtFlush(this.eventManager.dispatchEvent('onClear', { entityManager: this }));
  }

  /** Starts afresh in this scope, with no entities. It reopens a manager that has closed. */
  reset(): void {
    this.context.reset();
  }

  /** A MikroORM manager on the same connection and transaction. Its entities are the tables, by their names. */
  async native(): Promise<SqlEntityManager> {
    return (await this.context.rowWriter()).orm.em.fork();
  }

  private unitOfWorkToChange(): UnitOfWork {
    const unitOfWork = this.context.openUnitOfWork;
    unitOfWork.interruptions += this.flushing.peek()?.isRunning ? 0 : 1;
    return unitOfWork;
  }
}
