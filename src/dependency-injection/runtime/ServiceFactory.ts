import { formatLocation, isThenable, messageOf, PartitaError } from '../../support/index.ts';
import { ContainerError } from '../ContainerError.ts';
import type { CallablePlan, ServicePlan } from './ContainerPlan.ts';
import { type ValueBuilder, warnDeprecated } from './ValueBuilder.ts';

/** Steps that yield what a call returned and are given back its result, awaited or not. */
type Steps = Generator<unknown, unknown, unknown>;

function invoke(target: unknown, method: string | undefined, values: unknown[]): unknown {
  const name = method ?? 'invoke';
  const callable: unknown =
    method === undefined && typeof target === 'function' ? target : Reflect.get(Object(target), name);
  if (typeof callable !== 'function') {
    throw new TypeError(`${(target as object | undefined)?.constructor?.name} has no method "${name}".`);
  }
  return Reflect.apply(callable, target, values);
}

/** Constructs and sets up one service. The same steps run with or without waiting. */
export class ServiceFactory {
  constructor(
    private readonly id: string,
    private readonly plan: ServicePlan,
    private readonly values: ValueBuilder,
  ) {}

  construct(): unknown {
    return this.runNow(this.constructionSteps());
  }

  /** Returns the service, which a `returns_clone` call may have replaced. */
  setUp(instance: unknown): unknown {
    return this.runNow(this.setupSteps(instance));
  }

  async createAsync(): Promise<unknown> {
    const instance = await this.runAwaiting(this.constructionSteps());
    return this.runAwaiting(this.setupSteps(instance));
  }

  private *constructionSteps(): Steps {
    const { plan } = this;
    warnDeprecated(plan.deprecated);
    const values = plan.arguments.map((value) => this.values.build(value));
    return plan.factory === undefined
      ? Reflect.construct(this.values.imported(plan.class!)!, values)
      : yield this.call(plan.factory, values);
  }

  private *setupSteps(constructed: unknown): Steps {
    const { properties = [], calls = [], configurator } = this.plan;
    let instance = constructed;
    for (const [name, value] of properties) {
      Reflect.set(instance as object, name, this.values.build(value));
    }
    for (const call of calls) {
      if (call.arguments.some((value) => this.values.isAbsent(value))) {
        continue;
      }
      const result = yield invoke(
        instance,
        call.method,
        call.arguments.map((value) => this.values.build(value)),
      );
      instance = call.returnsClone ? result : instance;
    }
    if (configurator !== undefined) {
      yield this.call(configurator, [instance]);
    }
    return instance;
  }

  private call({ target, method }: CallablePlan, values: unknown[]): unknown {
    return invoke(this.values.build(target), method, values);
  }

  private runNow(steps: Steps): unknown {
    try {
      let step = steps.next();
      for (; !step.done; step = steps.next(step.value)) {
        if (isThenable(step.value)) {
          step.value.then(undefined, () => {});
          throw new TypeError(
            'its factory or one of its calls returned a promise. Declare that method "async", so that it is awaited.',
          );
        }
      }
      return step.value;
    } catch (error) {
      throw this.explain(error);
    }
  }

  private async runAwaiting(steps: Steps): Promise<unknown> {
    try {
      let step = steps.next();
      while (!step.done) {
        step = steps.next(await step.value);
      }
      return step.value;
    } catch (error) {
      throw this.explain(error);
    }
  }

  private explain(error: unknown): unknown {
    if (error instanceof PartitaError) {
      return error;
    }
    const { location } = this.plan;
    const place = location === undefined ? '' : ` (${formatLocation(location)})`;
    return new ContainerError('service_failed', `Cannot make the service "${this.id}"${place}: ${messageOf(error)}`, {
      location,
      cause: error,
    });
  }
}
