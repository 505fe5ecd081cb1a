import type { LifecycleEvent } from '../../mapping/index.ts';
import type { EntityState } from '../entities/EntityState.ts';
import { PreUpdateEventArgs } from '../events/PreUpdateEventArgs.ts';
import type { OrmContext } from '../OrmContext.ts';
import { OrmError } from '../OrmError.ts';
import { PlanWriter } from '../writing/PlanWriter.ts';
import { changeSetOf } from './changes.ts';
import { type EntityChange, findUpdates, type FlushPlan, isEmpty, takePlan } from './FlushPlan.ts';
import { Reconciler } from './Reconciler.ts';
import { settle } from './settle.ts';
import type { UnitOfWork } from './UnitOfWork.ts';

const MOST_ROUNDS = 25;

type Step =
  | 'review'
  | { readonly unannounced: readonly EntityState[] }
  | { readonly plan: FlushPlan; readonly changeSets: UnitOfWork['written'] };

function statesOf(changes: readonly EntityChange[]): EntityState[] {
  return changes.map(({ state }) => state);
}

/** One flush. It writes in rounds, until the listeners of one round leave nothing for another. */
export class Flush {
  private readonly reconciler: Reconciler;
  private readonly announced = new Set<EntityState>();
  /** Stands for this flush. A long transaction keeps it, and must not keep the entities with it. */
  private readonly token = { isCommitted: false };
  /** What `preWrite` has last been called for. */
  private reviewed: { readonly revision: number; readonly updates: ReadonlySet<EntityState> } | undefined;
  private readonly plans: FlushPlan[] = [];

  constructor(
    private readonly context: OrmContext,
    private readonly unitOfWork: UnitOfWork,
  ) {
    this.reconciler = new Reconciler(context, unitOfWork);
  }

  async run(): Promise<void> {
    try {
      await this.announceAndWrite();
    } finally {
      this.plans.forEach(takePostponed);
      for (const contents of this.plans.flatMap(({ saved }) => saved)) {
        this.unitOfWork.identityMap.blindWrites += contents.unconfirmed === undefined ? 0 : 1;
        contents.unconfirmed = undefined;
      }
    }
  }

  private async announceAndWrite(): Promise<void> {
    const { unitOfWork, reconciler } = this;
    const { eventManager, entityManager, connection, models, lifecycle } = this.context;
    await eventManager.dispatchEvent('preFlush', { entityManager });
    if (models.all.some((model) => lifecycle.isObserved('preFlush', model))) {
      await this.notify('preFlush', await reconciler.run(() => unitOfWork.survivors.filter((state) => state.isLoaded)));
    }
    if (eventManager.hasListeners('onFlush')) {
      await reconciler.run(() => eventManager.dispatchEvent('onFlush', { entityManager }));
    }
    const first = await this.nextStep();
    if (first !== undefined) {
      await connection.transactional(() => {
        connection.transactions.current!.onCompletion(undoOnRollback(unitOfWork, this.token));
        return this.takeSteps(first).catch((error: unknown) => {
          unitOfWork.close(error);
          throw error;
        });
      });
    }
  }

  /** `preUpdate` comes once a round for each entity, also for those that its listeners change. */
  private nextStep(): Promise<Step | undefined> {
    const { unitOfWork, announced } = this;
    const { lifecycle, connection } = this.context;
    return this.reconciler.run(() => {
      const updates = findUpdates(unitOfWork);
      if (this.needsReview(statesOf(updates))) {
        return 'review';
      }
      const unannounced = statesOf(updates).filter(
        (state) => !announced.has(state) && lifecycle.isObserved('preUpdate', state.model),
      );
      if (unannounced.length > 0) {
        return { unannounced };
      }
      const plan = takePlan(unitOfWork, updates, connection.platform.name);
      this.plans.push(plan);
      [...statesOf(plan.insertions), ...plan.deletions].forEach((state) => (state.postponed = []));
      return isEmpty(plan) ? undefined : { plan, changeSets: this.changeSetsOf(plan) };
    });
  }

  /** Whether there is something to write that the listeners of `preWrite` have not seen. It takes that they now will. */
  private needsReview(updates: readonly EntityState[]): boolean {
    const { reviewed } = this;
    const { revision, insertions, deletions } = this.unitOfWork;
    if (
      !this.context.eventManager.hasListeners('preWrite') ||
      insertions.size + updates.length + deletions.size === 0 ||
      (reviewed?.revision === revision && updates.every((state) => reviewed.updates.has(state)))
    ) {
      return false;
    }
    this.reviewed = { revision, updates: new Set(updates) };
    return true;
  }

  private async takeSteps(first: Step): Promise<void> {
    const { unitOfWork } = this;
    const { lifecycle, entityManager, eventManager } = this.context;
    let { interruptions } = unitOfWork;
    let [rounds, reviews] = [0, 0];
    for (let step: Step | undefined = first; step !== undefined; step = await this.nextStep()) {
      // What code beside the flush has brought is no sign of listeners that never end.
      if (interruptions !== unitOfWork.interruptions) {
        [interruptions, rounds, reviews] = [unitOfWork.interruptions, 0, 0];
      }
      if (step === 'review') {
        assertFinite(++reviews, unitOfWork);
        await eventManager.dispatchEvent('preWrite', { entityManager });
      } else if ('unannounced' in step) {
        for (const state of step.unannounced) {
          this.announced.add(state);
          await lifecycle.notify('preUpdate', state, new PreUpdateEventArgs(state, entityManager));
        }
        [this.reviewed, reviews] = [undefined, 0];
      } else {
        assertFinite(++rounds, unitOfWork);
        if (!(await this.write(step.plan, step.changeSets))) {
          return;
        }
        [this.reviewed, reviews] = [undefined, 0];
      }
    }
  }

  /** Whether any listener was called afterwards, which may have made more changes. */
  private async write(plan: FlushPlan, changeSets: UnitOfWork['written']): Promise<boolean> {
    const { context, unitOfWork } = this;
    const writer = new PlanWriter(context, await context.rowWriter());
    context.rowCache?.beforeWrite(plan);
    // A row that is read before its entity has the id would get a second object, whose changes nothing saves.
    await context.connection.transactions.current!.unobserved(async () => {
      await writer.write(plan);
      settle(unitOfWork, plan);
    });
    context.rowCache?.afterWrite(plan);
    plan.insertions.forEach(({ state }) => (state.insertedBy = this.token));
    await writer.readGenerated(plan);
    takePostponed(plan).forEach((call) => call());
    this.announced.clear();
    unitOfWork.written = changeSets;
    try {
      const observed = [
        await this.notify('postPersist', statesOf(plan.insertions)),
        await this.notify('postUpdate', statesOf(plan.updates)),
        await this.notify('postRemove', plan.deletions),
      ];
      return observed.includes(true);
    } finally {
      unitOfWork.written = undefined;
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

function undoOnRollback(unitOfWork: UnitOfWork, flush: { isCommitted: boolean }): (committed: boolean) => void {
  return (committed) => {
    flush.isCommitted = committed;
    if (!committed) {
      unitOfWork.undo(flush);
    }
  };
}

function takePostponed({ insertions, deletions }: FlushPlan): Array<() => void> {
  return [...statesOf(insertions), ...deletions].flatMap((state) => {
    const calls = state.postponed ?? [];
    state.postponed = undefined;
    return calls;
  });
}

function assertFinite(rounds: number, unitOfWork: UnitOfWork): void {
  if (rounds <= MOST_ROUNDS) {
    return;
  }
  const names = new Set(
    [...unitOfWork.insertions, ...statesOf(findUpdates(unitOfWork))].map(({ model }) => model.name),
  );
  throw new OrmError(
    'endless_flush',
    `After ${MOST_ROUNDS} rounds, listeners are still changing entities (${[...names].join(', ')}). A postPersist, ` +
      'postUpdate or preWrite listener makes a change that calls it again: make that change in prePersist or preUpdate.',
  );
}
