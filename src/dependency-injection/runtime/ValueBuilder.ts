import { type Class, type ClassReference, importClass } from '../../reflection/index.ts';
import type { MaybePromise } from '../../support/index.ts';
import type { ValuePlan } from './ContainerPlan.ts';
import { walkValues } from './dependencies.ts';
import type { Environment } from './Environment.ts';
import { lazyProxy } from './lazyProxy.ts';
import { ServiceLocator } from './ServiceLocator.ts';

/** What building a value needs from the container. */
export interface ValueSource {
  readonly environment: Environment;
  /** A service whose modules are loaded. */
  instance(id: string): unknown;
  isSet(id: string): boolean;
  /** Any service. */
  load(id: string): MaybePromise<unknown>;
  getParameter(name: string): unknown;
  hasParameter(name: string): boolean;
}

const warned = new Set<string>();

/** Gives a deprecation warning once in a process. */
export function warnDeprecated(message: string | undefined): void {
  if (message !== undefined && !warned.has(message)) {
    warned.add(message);
    process.emitWarning(message, 'DeprecationWarning');
  }
}

/** Makes real values from planned ones. `prepare` imports what they need, so that `build` never waits. */
export class ValueBuilder {
  private readonly classes = new Map<string, Class>();
  private expressions: typeof import('./expressions.ts') | undefined;

  constructor(private readonly source: ValueSource) {}

  async prepare(values: readonly ValuePlan[]): Promise<void> {
    const imports: Array<Promise<unknown>> = [];
    walkValues(values, 'synchronously', (value) => {
      if (value.type === 'import') {
        imports.push(this.import(value.reference));
      } else if (value.type === 'expression') {
        imports.push(import('./expressions.ts').then((module) => (this.expressions = module)));
      }
    });
    await Promise.all(imports);
  }

  async import(reference: ClassReference): Promise<Class> {
    const loaded = this.imported(reference) ?? (await importClass(reference));
    this.classes.set(`${reference.file}#${reference.export}`, loaded);
    return loaded;
  }

  imported(reference: ClassReference): Class | undefined {
    return this.classes.get(`${reference.file}#${reference.export}`);
  }

  /** Whether it is `'@!id'` of a service that is not made yet. */
  isAbsent(plan: ValuePlan): boolean {
    return plan.type === 'existing' && !this.source.isSet(plan.id);
  }

  build(plan: ValuePlan): unknown {
    switch (plan.type) {
      case 'data':
        return typeof plan.value === 'object' ? structuredClone(plan.value) : plan.value;
      case 'undefined':
        return undefined;
      case 'env':
        return this.source.environment.interpolate(plan.text);
      case 'number':
        return Number(plan.text);
      case 'bigint':
        return BigInt(plan.text);
      case 'date':
        return new Date(plan.text);
      case 'regexp':
        return new RegExp(plan.source, plan.flags);
      case 'import':
        return this.imported(plan.reference);
      case 'service':
        warnDeprecated(plan.deprecated);
        return plan.mayBeUnset && !this.source.isSet(plan.id) ? null : this.source.instance(plan.id);
      case 'existing':
        return this.isAbsent(plan) ? null : this.source.instance(plan.id);
      case 'list':
        return plan.items.filter((item) => !this.isAbsent(item)).map((item) => this.build(item));
      case 'object':
        return Object.fromEntries(
          plan.entries
            .filter(([, entry]) => !this.isAbsent(entry))
            .map(([key, entry]) => [this.source.environment.interpolate(key), this.build(entry)]),
        );
      case 'map':
        return new Map(plan.entries.map(([key, entry]) => [key, this.build(entry)]));
      case 'iterator': {
        const shell = plan.items.type === 'list' ? [] : plan.items.type === 'map' ? new Map() : {};
        return plan.lazy ? lazyProxy(shell, () => this.build(plan.items) as object) : this.build(plan.items);
      }
      case 'locator':
        return new ServiceLocator(new Map(plan.entries.map(([key, entry]) => [key, this.loaderOf(entry)])));
      case 'closure':
        return this.loaderOf(plan.target);
      case 'expression': {
        const { getParameter, hasParameter, environment } = this.source;
        const parameters = { getParameter, hasParameter, getEnv: (expression: string) => environment.get(expression) };
        return this.expressions!.evaluate(plan, parameters, (entry) => this.build(entry));
      }
    }
  }

  private loaderOf(plan: ValuePlan): () => MaybePromise<unknown> {
    return plan.type === 'service' ? () => this.source.load(plan.id) : () => this.build(plan);
  }
}
