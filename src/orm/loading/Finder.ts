import { didYouMean } from '../../support/index.ts';
import { type EntityState, stateOf } from '../entities/EntityState.ts';
import { isComplete } from '../entities/partial.ts';
import { LockMode } from '../LockMode.ts';
import type { EntityModel } from '../model/EntityModel.ts';
import { parseId } from '../model/identifiers.ts';
import type { OrmContext } from '../OrmContext.ts';
import { OrmError } from '../OrmError.ts';
import { assertLockable, assertVersion, isPessimistic } from '../unit-of-work/locks.ts';
import { applyCriteria } from './criteria.ts';
import type { EntityLoader } from './EntityLoader.ts';
import type { FindByOptions, FindOptions } from './findOptions.ts';

const FIND_OPTIONS = ['load', 'lock', 'version'];
const FIND_BY_OPTIONS = ['load', 'lock', 'orderBy', 'limit', 'offset'];

function assertKnown(options: object, known: readonly string[]): void {
  if (typeof options !== 'object' || options === null) {
    throw new OrmError('invalid_criteria', `A finder takes its options as one object: { ${known.join(', ')} }.`);
  }
  for (const key of Object.keys(options)) {
    if (!known.includes(key)) {
      const isOrder = known.includes('orderBy') && /^(asc|desc)$/i.test(String(options[key as never]));
      const hint = isOrder
        ? ` To sort by it, pass { orderBy: { ${key}: ... } }.`
        : didYouMean(key, known) || ` The options are ${known.join(', ')}.`;
      throw new OrmError('invalid_criteria', `"${key}" is not an option of this finder.${hint}`);
    }
  }
}

/** Finds the entities of one class, in the unit of work of the current scope. */
export class Finder<T extends object> {
  constructor(
    private readonly context: OrmContext,
    readonly model: EntityModel,
  ) {}

  async find(given: unknown, options?: FindOptions<T>): Promise<T | null> {
    const { model, loader } = this;
    const lock = options?.lock ?? (options?.version === undefined ? undefined : LockMode.OPTIMISTIC);
    if (options !== undefined) {
      assertKnown(options, FIND_OPTIONS);
      assertLockable(this.context, model, lock);
    }
    const id = parseId(model, given);
    if (id === undefined) {
      return null;
    }
    let state = loader.identityMap.get(model, id);
    if (state?.status !== 'new' && (isPessimistic(lock) || !this.isEnough(state, loader))) {
      const found = isPessimistic(lock)
        ? loader.hydrate(model.root, await loader.select(model.root).whereIds([id]).lock(lock).rows(), {
            refresh: true,
          })
        : loader.findByIds(model, [id]);
      const [entity] = found instanceof Promise ? await found : found;
      state = entity && stateOf(entity);
    } else {
      await loader.completions.wait();
    }
    if (state === undefined || state.status === 'removed' || !state.model.isA(model)) {
      return null;
    }
    if (options !== undefined) {
      assertVersion(state, options.version);
      await loader.loadPaths([state], options.load ?? [], model);
    }
    return state.entity as T;
  }

  async findBy(criteria: unknown, options: FindByOptions<T> = {}): Promise<T[]> {
    const { model, loader } = this;
    assertKnown(options, FIND_BY_OPTIONS);
    const { orderBy = {}, limit, offset, lock, load } = options;
    assertLockable(this.context, model, lock);
    const select = applyCriteria(loader.select(model), criteria).orderBy(orderBy).limit(limit, offset).lock(lock);
    const entities = await loader.hydrate(model, await select.rows(), { refresh: isPessimistic(lock) });
    if (load !== undefined) {
      await loader.loadPaths(
        entities.map((entity) => stateOf(entity)!),
        load,
        model,
      );
    }
    return entities as T[];
  }

  async count(criteria: unknown): Promise<number> {
    return applyCriteria(this.loader.select(this.model), criteria).count();
  }

  private get loader(): EntityLoader {
    return this.context.openUnitOfWork.identityMap.loader;
  }

  /** Only the database can tell whether an entity passes a filter. */
  private isEnough(state: EntityState | undefined, { filters }: EntityLoader): boolean {
    return state !== undefined && isComplete(state) && filters.constraint(this.model.metadata, 't0') === undefined;
  }
}
