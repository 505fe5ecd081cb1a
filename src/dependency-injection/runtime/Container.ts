import type { Class, ClassReference } from '../../reflection/index.ts';
import { didYouMean } from '../../support/index.ts';
import { ContainerError } from '../ContainerError.ts';
import type { ContainerPlan, ServicePlan } from './ContainerPlan.ts';
import { valuesOf, walkValues } from './dependencies.ts';
import { Environment } from './Environment.ts';
import { Instances } from './Instances.ts';
import { ValueBuilder } from './ValueBuilder.ts';

/** Runs a compiled plan. A service's module is imported, and the service made, when it is first needed. */
export class Container {
  private readonly services: ReadonlyMap<string, ServicePlan>;
  private readonly aliases: ReadonlyMap<string, ContainerPlan['aliases'][string]>;
  private readonly parameters = new Map<string, unknown>();
  private readonly environment: Environment;
  private readonly values: ValueBuilder;
  private readonly instances: Instances;

  /** @param variables What `%env(...)%` reads. */
  constructor(
    private readonly plan: ContainerPlan,
    variables: Readonly<Record<string, string | undefined>> = process.env,
  ) {
    this.services = new Map(Object.entries(plan.services));
    this.aliases = new Map(Object.entries(plan.aliases));
    this.environment = new Environment(variables, this);
    this.values = new ValueBuilder({
      environment: this.environment,
      instance: (id) => this.instances.get(id),
      isSet: (id) => this.instances.has(id),
      load: (id) => this.instances.load(id),
      getParameter: (name) => this.getParameter(name),
      hasParameter: (name) => this.hasParameter(name),
    });
    this.instances = new Instances(this.services, this.values);
    this.instances.set('service_container', this);
  }

  /** A public service, by its id or by its class. */
  async get<T = unknown>(id: string | Class<T>): Promise<T> {
    return this.instances.load(this.resolve(typeof id === 'string' ? id : await this.idOfClass(id))) as T;
  }

  /** Whether `get` can give the service. */
  has(id: string): boolean {
    const entry = this.aliases.get(id) ?? this.services.get(id);
    return entry !== undefined && (entry.public || this.plan.exposePrivate) && this.services.has(this.targetOf(id));
  }

  /** Whether the service has been made or set. */
  initialized(id: string): boolean {
    return this.instances.has(this.targetOf(id));
  }

  /** Gives a synthetic service its instance, or replaces a service before its first use. */
  set(id: string, instance: unknown): void {
    const target = this.resolve(id);
    if (this.instances.has(target) && !this.services.get(target)!.synthetic) {
      throw new ContainerError(
        'invalid_definition',
        `The service "${id}" is already in use. Replace it before anything needs it.`,
      );
    }
    this.instances.set(target, instance);
  }

  hasParameter(name: string): boolean {
    return Object.hasOwn(this.plan.parameters, name);
  }

  getParameter<T = unknown>(name: string): T {
    if (!this.hasParameter(name)) {
      const hint = didYouMean(name, Object.keys(this.plan.parameters));
      throw new ContainerError('parameter_not_found', `There is no parameter "${name}".${hint}`);
    }
    if (!this.parameters.has(name)) {
      this.parameters.set(name, this.values.build(this.plan.parameters[name]!));
    }
    return this.parameters.get(name) as T;
  }

  /** @internal Reads every environment variable that a service uses, so that a missing or malformed one fails now. */
  checkEnvironment(): void {
    for (const [id, service] of this.services) {
      try {
        walkValues(valuesOf(service), 'ever', (value) => value.type === 'env' && this.values.build(value));
      } catch (error) {
        throw error instanceof ContainerError
          ? new ContainerError(error.code, `${error.message} The service "${id}" needs it.`, {
              location: service.location,
            })
          : error;
      }
    }
  }

  /** Disposes the services in the reverse order of their creation. One that fails does not stop the others. */
  async dispose(): Promise<void> {
    const errors = await this.instances.dispose();
    if (errors.length > 0) {
      throw errors.length === 1 ? errors[0] : new AggregateError(errors, 'Several services failed to shut down.');
    }
  }

  private targetOf(id: string): string {
    return this.aliases.get(id)?.target ?? id;
  }

  private resolve(id: string): string {
    if (this.has(id)) {
      return this.targetOf(id);
    }
    const target = this.targetOf(id);
    if (this.plan.unusable !== undefined && Object.hasOwn(this.plan.unusable, target)) {
      throw new ContainerError('invalid_definition', this.plan.unusable[target]!);
    }
    if (this.services.has(target) || this.plan.removed?.includes(target)) {
      throw new ContainerError(
        'service_not_found',
        `The service "${id}" is private. Inject it, or set "public: true" on it.`,
      );
    }
    const hint = didYouMean(id, [...this.services.keys(), ...this.aliases.keys()]);
    throw new ContainerError('service_not_found', `There is no service "${id}".${hint}`);
  }

  /** @internal The id that is the class's name or, failing that, of the one service of that class. */
  async idOfClass(target: Class<unknown>): Promise<string> {
    const matching = async (entries: Iterable<[string, { class?: ClassReference | undefined }]>): Promise<string[]> => {
      const ids: string[] = [];
      for (const [id, { class: reference }] of entries) {
        if (
          reference &&
          [target.name, 'default'].includes(reference.export) &&
          (await this.values.import(reference)) === target
        ) {
          ids.push(id);
        }
      }
      return ids;
    };
    const [alias] = await matching(this.aliases);
    const ids = await matching(this.services);
    const isName = (id: string): boolean => id.endsWith(`\\${target.name}`) || id.endsWith(`#${target.name}`);
    const id = alias ?? ids.find(isName) ?? (ids.length === 1 ? ids[0] : undefined);
    if (id === undefined && ids.length > 1) {
      throw new ContainerError(
        'service_not_found',
        `${ids.join(' and ')} are all of the class ${target.name}. Ask for one by its id.`,
      );
    }
    return id ?? [...(this.plan.removed ?? []), ...Object.keys(this.plan.unusable ?? {})].find(isName) ?? target.name;
  }
}
