export { type ArgumentParser, FunctionNode, type FunctionWriter, QueryError } from '../dql/index.ts';
export { ArrayCollection } from './collections/ArrayCollection.ts';
export { Collection } from './collections/Collection.ts';
export { Connection } from './connection/Connection.ts';
export { DatabaseError } from './connection/DatabaseError.ts';
export type { Platform } from './connection/Platform.ts';
export { isLoaded, load, type Ref } from './entities/load.ts';
export { EntityNotFoundError, NotLoadedError } from './entities/NotLoadedError.ts';
export { EntityManager } from './EntityManager.ts';
export { Events, type LifecycleEventArgs, type ManagerEventArgs } from './events/eventArgs.ts';
export { EventManager, type OrmSubscriberInterface } from './events/EventManager.ts';
export type { PreUpdateEventArgs } from './events/PreUpdateEventArgs.ts';
export { type FilterContext, SqlFilter } from './filters/SqlFilter.ts';
export { anyOf } from './loading/criteria.ts';
export { LockMode } from './LockMode.ts';
export { OptimisticLockError, OrmError } from './OrmError.ts';
export { QueryBuilder } from './query/builder/QueryBuilder.ts';
export { Criteria } from './query/criteria/Criteria.ts';
export { ResultSetMapping } from './query/native/ResultSetMapping.ts';
export { Page } from './query/pagination/Page.ts';
export { paginate } from './query/pagination/paginate.ts';
export { Paginator } from './query/pagination/Paginator.ts';
export { Query } from './query/Query.ts';
export { type EntityRepository, type Finders, Repository } from './Repository.ts';
export { CacheMode } from './second-level-cache/QueryCaching.ts';
export { Type } from './types/Type.ts';
export type { IdGeneratorInterface } from './unit-of-work/IdGenerator.ts';
export type { UnitOfWork } from './unit-of-work/UnitOfWork.ts';
export { Migration } from './migrations/Migration.ts';
export { Migrator } from './migrations/Migrator.ts';
export type { Schema } from './schema/changes/Schema.ts';
export { Database } from './schema/Database.ts';
export { SchemaError } from './schema/SchemaError.ts';
export { SchemaTool } from './schema/SchemaTool.ts';

import './collections/checkpointCollections.ts';

/** @internal */
export { Sandbox } from './connection/Sandbox.ts';
/** @internal */
export type { MigrationStep } from './migrations/stepsTo.ts';
/** @internal */
export type { ColumnDefinition, TableDefinition } from './schema/model/definitions.ts';
/** @internal */
export type { SchemaPlan } from './schema/SchemaTool.ts';
