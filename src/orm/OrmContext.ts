import type { ClassMetadata, MetadataRegistry } from '../mapping/index.ts';
import { Scope, Scoped } from '../scope/index.ts';
import type { Connection } from './connection/Connection.ts';
import { installLazyProperties } from './entities/lazyProperties.ts';
import type { EntityManager } from './EntityManager.ts';
import type { EntityManagerOptions } from './EntityManagerOptions.ts';
import { EventManager } from './events/EventManager.ts';
import { Lifecycle } from './events/Lifecycle.ts';
import { FilterCollection, type FilterDefinition } from './filters/FilterCollection.ts';
import { EntityReader, type LocateColumn } from './loading/EntityReader.ts';
import { Hydration, type HydrationOptions } from './loading/Hydration.ts';
import type { RowCache } from './loading/RowCache.ts';
import type { RowWriter } from './mikro/RowWriter.ts';
import type { Id } from './model/EntityModel.ts';
import { EntityModels } from './model/EntityModels.ts';
import { idOf } from './model/identifiers.ts';
import { OrmError } from './OrmError.ts';
import type { TypeRegistry } from './types/TypeRegistry.ts';
import { IdGenerator } from './unit-of-work/IdGenerator.ts';
import { UnitOfWork } from './unit-of-work/UnitOfWork.ts';

/** @internal The parts of one entity manager, for the rest of the ORM. It lives as long as the manager and is shared by all scopes. */
export class OrmContext {
  readonly metadata: MetadataRegistry;
  readonly connection: Connection;
  readonly types: TypeRegistry;
  readonly models: EntityModels;
  readonly eventManager: EventManager;
  readonly filterDefinitions: ReadonlyMap<string, FilterDefinition>;
  readonly lifecycle = new Lifecycle(this);
  readonly idGenerator = new IdGenerator(this);
  rowCache: RowCache | undefined;
  private readonly scopedFilters = new Scoped('The entity manager', { create: () => new FilterCollection(this) });
  private readonly scopedWork: Scoped<UnitOfWork> = new Scoped('The entity manager', {
    create: () => this.newUnitOfWork(),
  });
  private writer: Promise<RowWriter> | undefined;

  constructor(
    readonly entityManager: EntityManager,
    readonly options: EntityManagerOptions,
  ) {
    this.metadata = options.metadata;
    this.connection = options.connection;
    this.types = options.connection.types;
    this.eventManager = options.eventManager ?? new EventManager();
    this.models = new EntityModels(this.metadata, this.types);
    this.models.all.forEach(installLazyProperties);
    const filters = Object.entries(options.filters ?? {});
    this.filterDefinitions = new Map(
      filters.map(([name, filter]) => [name, { ...filter, instance: filter.instance ?? new filter.class!() }]),
    );
  }

  get unitOfWork(): UnitOfWork {
    return this.scopedWork.get();
  }

  get openUnitOfWork(): UnitOfWork {
    return this.scopedWork.get().assertOpen();
  }

  get filters(): FilterCollection {
    return this.scopedFilters.get();
  }

  /** Undefined outside a scope. */
  peekFilters(): FilterCollection | undefined {
    return Scope.current && this.filters;
  }

  withFilters<T>(filters: FilterCollection, work: () => T): T {
    return this.scopedFilters.run(filters, work);
  }

  assertOpen(): void {
    this.unitOfWork.assertOpen();
  }

  reset(): void {
    this.scopedWork.peek()?.clear();
    this.scopedWork.set(this.newUnitOfWork());
  }

  /** The database values of an entity's id. */
  identify(entity: object): Id {
    const model = this.models.of(entity, 'The value');
    const id = idOf(model, entity);
    if (id === undefined) {
      throw new OrmError('not_persisted', `This ${model.name} has no id yet. Persist and flush it first.`);
    }
    return id;
  }

  reader(metadata: ClassMetadata, locate: LocateColumn): EntityReader {
    return new EntityReader(this.models.get(metadata.name), locate);
  }

  hydrate(options?: HydrationOptions): Hydration {
    return new Hydration(this.openUnitOfWork.identityMap, options);
  }

  rowWriter(): Promise<RowWriter> {
    return (this.writer ??= import('./mikro/RowWriter.ts')
      .then(({ RowWriter }) => RowWriter.create(this.metadata, this.connection))
      .catch((error: unknown) => {
        this.writer = undefined;
        throw error;
      }));
  }

  private newUnitOfWork(): UnitOfWork {
    return new UnitOfWork(this, this.filters);
  }
}
