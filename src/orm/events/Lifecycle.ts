import type { LifecycleEvent } from '../../mapping/index.ts';
import { isThenable, type MaybePromise } from '../../support/index.ts';
import type { EntityState } from '../entities/EntityState.ts';
import type { EntityModel } from '../model/EntityModel.ts';
import type { OrmContext } from '../OrmContext.ts';
import type { LifecycleEventArgs } from './eventArgs.ts';

type Methods = Record<string, (...parameters: unknown[]) => unknown>;

/** Tells an entity, its entity listeners and the event manager of an event, in that order. */
export class Lifecycle {
  private readonly listeners = new Map<string, Methods>();

  constructor(private readonly context: OrmContext) {}

  /** Whether anything would be called. */
  isObserved(event: LifecycleEvent, model: EntityModel): boolean {
    return model.metadata.callbacks[event] !== undefined || this.hasListeners(event, model);
  }

  hasListeners(event: LifecycleEvent, model: EntityModel): boolean {
    // The event manager's preFlush is about the whole flush.
    const isGlobal = event !== 'preFlush' && this.context.eventManager.hasListeners(event);
    return isGlobal || model.metadata.listeners[event] !== undefined;
  }

  async notify(event: LifecycleEvent, state: EntityState, args = this.argsFor(state)): Promise<void> {
    await this.callEntity(event, state, args);
    await this.callListeners(event, state, args);
  }

  /** Calls the entity's own methods. It returns a promise only when one of them does. */
  callEntity(event: LifecycleEvent, state: EntityState, args?: LifecycleEventArgs, start = 0): MaybePromise<void> {
    const methods = state.model.metadata.callbacks[event];
    for (let index = start; methods !== undefined && index < methods.length; index++) {
      const result = (state.entity as Methods)[methods[index]!]!(args ?? this.argsFor(state));
      if (isThenable(result)) {
        return Promise.resolve(result).then(() => this.callEntity(event, state, args, index + 1));
      }
    }
  }

  async callListeners(event: LifecycleEvent, state: EntityState, args = this.argsFor(state)): Promise<void> {
    for (const { className, method } of state.model.metadata.listeners[event] ?? []) {
      const listener = this.listeners.get(className) ?? (await this.resolve(className));
      await listener[method]!(state.entity, args);
    }
    if (event !== 'preFlush') {
      await this.context.eventManager.dispatchEvent(event, args);
    }
  }

  private argsFor({ entity }: EntityState): LifecycleEventArgs {
    return { entity, entityManager: this.context.entityManager };
  }

  private async resolve(className: string): Promise<Methods> {
    const { options, metadata } = this.context;
    const service = await options.resolveEntityListener?.(className);
    const listener =
      this.listeners.get(className) ?? service ?? new (metadata.classOf(className) as new () => object)();
    this.listeners.set(className, listener as Methods);
    return listener as Methods;
  }
}
