import { revealEnvPlaceholders, splitEnvPlaceholders } from 'partita/config';
import type { ContainerPlan } from 'partita/dependency-injection';

type ValuePlan = ContainerPlan['parameters'][string];
type ServicePlan = ContainerPlan['services'][string];

/** How a service is made, with values in the notation of config files. */
export interface Recipe {
  readonly factory: string | undefined;
  readonly arguments: unknown[];
  readonly properties: Record<string, unknown>;
  readonly calls: Array<{ method: string; arguments: unknown[] }>;
  readonly configurator: string | undefined;
}

/** Turns compiled values back into readable ones, and notes what they refer to. */
export class PlanReader {
  readonly services = new Set<string>();
  /** The inside of each `%env(...)%`. */
  readonly envExpressions = new Set<string>();

  readService({ factory, arguments: values, properties = [], calls = [], configurator }: ServicePlan): Recipe {
    return {
      factory: this.readCallable(factory),
      arguments: values.map((value) => this.read(value)),
      properties: this.readEntries(properties),
      calls: calls.map((call) => ({ method: call.method, arguments: call.arguments.map((value) => this.read(value)) })),
      configurator: this.readCallable(configurator),
    };
  }

  read(plan: ValuePlan): unknown {
    switch (plan.type) {
      case 'data':
        return plan.value;
      case 'undefined':
        return null;
      case 'env':
        splitEnvPlaceholders(plan.text).forEach((part, at) => at % 2 === 1 && this.envExpressions.add(part));
        return revealEnvPlaceholders(plan.text);
      case 'regexp':
        return `/${plan.source}/${plan.flags}`;
      case 'import':
        return plan.reference.export;
      case 'service':
        this.services.add(plan.id);
        return `@${plan.id}`;
      case 'list':
        return plan.items.map((item) => this.read(item));
      case 'object':
      case 'map':
        return this.readEntries(plan.entries);
      case 'locator':
        return { '!service_locator': this.readEntries(plan.entries) };
      case 'existing':
        return `@!${plan.id}`;
      case 'iterator':
        return this.read(plan.items);
      case 'closure':
        return { '!service_closure': this.read(plan.target) };
      case 'expression':
        this.readEntries(plan.entries);
        return `@=${plan.source}`;
      default:
        return plan.text;
    }
  }

  private readEntries(entries: ReadonlyArray<readonly [string, ValuePlan]>): Record<string, unknown> {
    return Object.fromEntries(entries.map(([key, value]) => [key, this.read(value)]));
  }

  private readCallable(callable: ServicePlan['factory']): string | undefined {
    return callable && [this.read(callable.target), ...(callable.method ? [callable.method] : [])].join('::');
  }
}
