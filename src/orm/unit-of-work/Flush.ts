import type { LifecycleEvent } from '../../mapping/index.ts';
import type { EntityState } from '../entities/EntityState.ts';
import { PreUpdateEventArgs } from '../events/PreUpdateEventArgs.ts';
import type { OrmContext } from '../OrmContext.ts';
import { OrmError } from '../OrmError.ts';
import { PlanWriter } from '../writing/PlanWriter.ts';
import { changeSetOf } from './changes.ts';
import { type EntityChange, findUpdates, type FlushPlan, hasWork, takePlan } from './FlushPlan.ts';
import { Reconciler } from './Reconciler.ts';
import { settle } from './settle.ts';
import type { UnitOfWork } from './UnitOfWork.ts';

const MOST_ROUNDS = 25;

/** One flush. It writes in rounds, until the listeners of one round leave nothing for another. */
export class Flush {
  private readonly reconciler: Reconciler;
  /** Stands for this flush. A long transaction keeps it, and must not keep the entities with it. */
  private readonly token = {};

  constructor(
    private readonly context: OrmContext,
    private readonly unitOfWork: UnitOfWork,
  ) {
    this.reconciler = new Reconciler(context, unitOfWork);
  }

  async run(): Promise<void> {
    const { unitOfWork, reconciler } = this;
    const { eventManager, entityManager, connection } = this.context;
    await eventManager.dispatchEvent('preFlush', { entityManager });
    await reconciler.run();
    const alive = unitOfWork.states.filter((state) => state.isLoaded && state.status !== 'removed');
    if (await this.notify('preFlush', alive)) {
      await reconciler.run();
    }
    if (eventManager.hasListeners('onFlush')) {
      await eventManager.dispatchEvent('onFlush', { entityManager });
      await reconciler.run();
    }
    const updates = findUpdates(unitOfWork);
    if (!hasWork(unitOfWork, updates)) {
      takePlan(unitOfWork, updates, connection.platform.name);
      return;
    }
    await connection.transactional(() => {
      connection.transactions.current!.onCompletion(undoOnRollback(unitOfWork, this.token));
      return this.writeRounds(updates).catch((error: unknown) => {
        unitOfWork.close(error);
        throw error;
      });
    });
  }

  private async writeRounds(first: readonly EntityChange[]): Promise<void> {
    const { context, unitOfWork } = this;
    const writer = new PlanWriter(context, await context.rowWriter());
    let updates = first;
    for (let round = 1; hasWork(unitOfWork, updates); round++) {
      const plan = takePlan(unitOfWork, await this.announceUpdates(updates), context.connection.platform.name);
      if (round > MOST_ROUNDS) {
        throw endless(plan);
      }
      const written = this.changeSetsOf(plan);
      await context.rowCache?.beforeWrite(plan);
      await writer.write(plan);
      settle(unitOfWork, plan);
      plan.insertions.forEach(({ state }) => (state.insertedBy = this.token));
      await writer.readGenerated(plan);
      unitOfWork.written = written;
      const wasObserved = await this.announceWrites(plan).finally(() => (unitOfWork.written = undefined));
      if (!wasObserved) {
        return;
      }
      await this.reconciler.run();
      updates = findUpdates(unitOfWork);
    }
  }

  /** Fires `preUpdate` once for each entity, also for those that its listeners change. */
  private async announceUpdates(first: readonly EntityChange[]): Promise<readonly EntityChange[]> {
    const { lifecycle, entityManager } = this.context;
    const announced = new Set<EntityState>();
    for (let updates = first; ; updates = findUpdates(this.unitOfWork)) {
      const due = updates.filter(
        ({ state }) => !announced.has(state) && lifecycle.isObserved('preUpdate', state.model),
      );
      if (due.length === 0) {
        return updates;
      }
      for (const { state } of due) {
        announced.add(state);
        await lifecycle.notify('preUpdate', state, new PreUpdateEventArgs(state, entityManager));
      }
      await this.reconciler.run();
    }
  }

  private changeSetsOf({ insertions, updates }: FlushPlan): UnitOfWork['written'] {
    const { lifecycle } = this.context;
    const observed = [
      ...insertions.filter(({ state }) => lifecycle.isObserved('postPersist', state.model)),
      ...updates.filter(({ state }) => lifecycle.isObserved('postUpdate', state.model)),
    ];
    return new Map(observed.map(({ state }) => [state, changeSetOf(state)]));
  }

  private async announceWrites({ insertions, updates, deletions }: FlushPlan): Promise<boolean> {
    const observed = [
      await this.notify(
        'postPersist',
        insertions.map(({ state }) => state),
      ),
      await this.notify(
        'postUpdate',
        updates.map(({ state }) => state),
      ),
      await this.notify('postRemove', deletions),
    ];
    return observed.includes(true);
  }

  /** Whether anything listened. */
  private async notify(event: LifecycleEvent, states: readonly EntityState[]): Promise<boolean> {
    const { lifecycle } = this.context;
    const observed = states.filter((state) => lifecycle.isObserved(event, state.model));
    for (const state of observed) {
      await lifecycle.notify(event, state);
    }
    return observed.length > 0;
  }
}

function undoOnRollback(unitOfWork: UnitOfWork, flush: object): (committed: boolean) => void {
  return (committed) => (committed ? undefined : unitOfWork.undo(flush));
}

function endless({ insertions, updates }: FlushPlan): OrmError {
  const names = new Set([...insertions, ...updates].map(({ state }) => state.model.name));
  return new OrmError(
    'endless_flush',
    `After ${MOST_ROUNDS} rounds of writing, listeners are still changing entities (${[...names].join(', ')}). ` +
      'A postPersist or postUpdate listener makes a change that calls it again: make that change in prePersist or preUpdate.',
  );
}
