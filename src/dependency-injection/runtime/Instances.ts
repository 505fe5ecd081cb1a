import { Container as Injector } from 'inversify';
import { outsideScope, runInScope } from '../../scope/index.ts';
import type { MaybePromise } from '../../support/index.ts';
import { ContainerError } from '../ContainerError.ts';
import type { ServicePlan } from './ContainerPlan.ts';
import { servicesIn, valuesOf } from './dependencies.ts';
import { lazyProxy } from './lazyProxy.ts';
import { ServiceFactory } from './ServiceFactory.ts';
import type { ValueBuilder } from './ValueBuilder.ts';

/**
 * Makes services in two steps. Preparing imports their modules, binds them in inversify and awaits async
 * factories. Making them is then synchronous, so two requests never see one half made. A shared one is never made in
 * the scope of the request that happens to need it first.
 */
export class Instances {
  private readonly injector = new Injector();
  /** Services that can be made without waiting. */
  private readonly prepared = new Set<string>();
  private readonly asyncCreations = new Map<string, Promise<void>>();
  private readonly proxies = new Map<string, object>();
  private readonly constructing: string[] = [];
  private readonly deferredSetups: Array<{ cycle: number | undefined; run: () => void }> = [];
  /** Shared services that were made here, in the order of their creation. */
  private readonly created = new Map<string, unknown>();
  /** What `load` gave, since every request asks a locator for its controller and its firewall again. */
  private readonly loaded = new Map<string, unknown>();
  private readonly given = new Set<string>();

  constructor(
    private readonly services: ReadonlyMap<string, ServicePlan>,
    private readonly values: ValueBuilder,
  ) {}

  has(id: string): boolean {
    return this.created.has(id) || this.given.has(id);
  }

  set(id: string, instance: unknown): void {
    this.injector.rebind(id).toConstantValue(instance);
    this.loaded.delete(id);
    this.given.add(id);
    this.prepared.add(id);
  }

  load(id: string): MaybePromise<unknown> {
    return this.loaded.get(id) ?? this.loadAnew(id);
  }

  /** A prepared service, or the proxy of a lazy one. */
  get(id: string): unknown {
    const plan = this.services.get(id)!;
    if (!plan.lazy || this.given.has(id)) {
      return this.make(id, plan);
    }
    const prototype = (plan.class && this.values.imported(plan.class)?.prototype) ?? Object.prototype;
    const proxy = this.proxies.get(id) ?? lazyProxy(Object.create(prototype), () => this.make(id, plan) as object);
    if (!plan.transient) {
      this.proxies.set(id, proxy);
    }
    return proxy;
  }

  /** Disposes the services in the reverse order of their creation, and returns the errors. */
  async dispose(): Promise<unknown[]> {
    const errors: unknown[] = [];
    await Promise.allSettled(this.asyncCreations.values());
    const disposed = new Set<unknown>();
    for (const [id, instance] of [...this.created].reverse()) {
      const target = Object(instance) as Record<PropertyKey, (() => unknown) | undefined>;
      const method =
        this.services.get(id)!.dispose ?? (Symbol.asyncDispose in target ? Symbol.asyncDispose : Symbol.dispose);
      try {
        await (disposed.has(instance) ? undefined : target[method]?.());
      } catch (error) {
        errors.push(error);
      }
      disposed.add(instance);
    }
    this.created.clear();
    return errors;
  }

  private loadAnew(id: string): MaybePromise<unknown> {
    if (!this.prepared.has(id)) {
      return this.prepare(id).then(() => this.get(id));
    }
    const instance = this.get(id);
    if (!this.services.get(id)!.transient && this.constructing.length === 0 && this.deferredSetups.length === 0) {
      this.loaded.set(id, instance);
    }
    return instance;
  }

  private async prepare(id: string): Promise<void> {
    const closure = this.closureOf(id, 'synchronously');
    await Promise.all(
      closure.map((member) => {
        const plan = this.services.get(member)!;
        const isClassNeeded = plan.class !== undefined && !plan.synthetic && (plan.factory === undefined || plan.lazy);
        return Promise.all([isClassNeeded && this.values.import(plan.class!), this.values.prepare(valuesOf(plan))]);
      }),
    );
    closure.forEach((member) => this.bind(member));
    for (const member of closure.filter((member) => this.services.get(member)!.async)) {
      await this.createAsync(member);
    }
    closure.forEach((member) => this.prepared.add(member));
  }

  /** The service and the unprepared ones that it needs, each after its own needs. */
  private closureOf(id: string, reach: 'now' | 'synchronously'): string[] {
    const seen = new Set<string>();
    const closure: string[] = [];
    const visit = (member: string): void => {
      if (!seen.has(member) && !this.prepared.has(member) && !(reach === 'now' && this.services.get(member)!.lazy)) {
        seen.add(member);
        servicesIn(valuesOf(this.services.get(member)!), reach).forEach(visit);
        closure.push(member);
      }
    };
    visit(id);
    return closure;
  }

  private createAsync(id: string): Promise<void> {
    const create = async (): Promise<void> => {
      for (const member of this.closureOf(id, 'now').filter(
        (member) => member !== id && this.services.get(member)!.async,
      )) {
        await this.createAsync(member);
      }
      const factory = new ServiceFactory(id, this.services.get(id)!, this.values);
      const instance = await runInScope(() => factory.createAsync());
      this.injector.rebind(id).toConstantValue(instance);
      this.created.set(id, instance);
    };
    let creation = this.asyncCreations.get(id);
    if (creation === undefined) {
      creation = create();
      this.asyncCreations.set(id, creation);
      // A failure is not remembered, so that a server which was down is tried again.
      creation.catch(() => this.asyncCreations.delete(id));
    }
    return creation;
  }

  private bind(id: string): void {
    const plan = this.services.get(id)!;
    if (!plan.synthetic && !plan.async && !this.injector.isBound(id)) {
      const binding = this.injector.bind(id).toDynamicValue(() => this.create(id, plan));
      binding[plan.transient ? 'inTransientScope' : 'inSingletonScope']();
    }
  }

  private create(id: string, plan: ServicePlan): unknown {
    if (this.constructing.includes(id) && !plan.transient) {
      const cycle = [...this.constructing.slice(this.constructing.indexOf(id)), id].join(' -> ');
      const message = `Services use each other while they are being made: ${cycle}. Use a lazy service or collection only after the constructor.`;
      throw new ContainerError('circular_service', message, { location: plan.location });
    }
    const factory = new ServiceFactory(id, plan, this.values);
    this.constructing.push(id);
    try {
      const constructed = factory.construct();
      const instance = plan.deferSetup ? constructed : factory.setUp(constructed);
      if (plan.deferSetup) {
        this.deferredSetups.push({ cycle: plan.cycle, run: () => this.finishSetup(id, () => factory.setUp(instance)) });
      }
      if (!plan.transient) {
        this.created.set(id, instance);
      }
      return instance;
    } finally {
      this.constructing.pop();
    }
  }

  /** A service whose calls failed is forgotten, so that nobody gets it half set up. */
  private finishSetup(id: string, setUp: () => void): void {
    try {
      setUp();
    } catch (error) {
      this.injector.unbind(id);
      this.created.delete(id);
      this.loaded.delete(id);
      this.bind(id);
      throw error;
    }
  }

  private make(id: string, plan: ServicePlan): unknown {
    if ((plan.synthetic || plan.async) && !this.has(id)) {
      const problem = plan.synthetic
        ? `is synthetic. Call container.set('${id}', ...) before it is needed`
        : 'is used while its async factory still runs';
      const code = plan.synthetic ? 'service_not_found' : 'service_failed';
      throw new ContainerError(code, `The service "${id}" ${problem}.`, { location: plan.location });
    }
    return plan.transient ? this.resolve(id, plan) : outsideScope(() => this.resolve(id, plan));
  }

  private resolve(id: string, { cycle }: ServicePlan): unknown {
    const instance: unknown = this.injector.get(id);
    if (cycle !== undefined && !this.constructing.some((other) => this.services.get(other)!.cycle === cycle)) {
      const next = (): number => this.deferredSetups.findIndex((setup) => setup.cycle === cycle);
      for (let position = next(); position !== -1; position = next()) {
        this.deferredSetups.splice(position, 1)[0]!.run();
      }
    }
    return instance;
  }
}
