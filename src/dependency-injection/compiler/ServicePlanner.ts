import type { ClassInfo } from '../../reflection/index.ts';
import type { ContainerBuilder } from '../ContainerBuilder.ts';
import type { Arguments, Callable, Definition } from '../Definition.ts';
import type { CallablePlan, CallPlan, ServicePlan, ValuePlan } from '../runtime/ContainerPlan.ts';
import { Reference } from '../values.ts';
import { checkArgumentType } from './checkArgumentType.ts';
import { describeService } from './definitions.ts';
import { callableSignature, classNamedBy, creatorSignature, methodSignature, type Signature } from './signatures.ts';
import { MISSING, ValuePlanner } from './ValuePlanner.ts';

/** Turns one resolved definition into its JSON form. */
export class ServicePlanner {
  private readonly values: ValuePlanner;

  constructor(
    private readonly container: ContainerBuilder,
    private readonly id: string,
    private readonly definition: Definition,
  ) {
    this.values = new ValuePlanner(container, `The service ${describeService(id, definition)}`, definition.location);
  }

  async plan(): Promise<ServicePlan> {
    const { container, definition, values } = this;
    const info = container.classOf(definition);
    const base = { className: info?.name, location: definition.location, public: definition.public || undefined };
    if (definition.synthetic) {
      return { ...base, class: info?.reference, synthetic: true, public: true, arguments: [] };
    }
    const creator = creatorSignature(container, definition);
    const plan: ServicePlan = {
      ...base,
      class: definition.factory === undefined ? this.constructibleClass(info) : info?.reference,
      factory: await this.planCallable(definition.factory),
      arguments: await this.planArguments(definition.arguments, creator),
      properties: await this.planProperties(),
      calls: await this.planCalls(info),
      configurator: await this.planCallable(definition.configurator),
      transient: definition.shared === false || undefined,
      lazy: definition.lazy || undefined,
      dispose: definition.dispose,
      deprecated: definition.deprecated?.replaceAll('%service_id%', this.id),
    };
    if (definition.dispose !== undefined) {
      methodSignature(info, definition.dispose);
    }
    const mustBeSynchronous = plan.transient ?? plan.lazy;
    if (this.isDeclaredAsync(info, creator) && mustBeSynchronous) {
      const flag = plan.lazy ? '"lazy"' : '"shared: false"';
      throw values.error(
        `is made asynchronously, so it cannot be ${flag}. Remove that, and inject it by !service_closure.`,
      );
    }
    // A function's source is not read, so what it returns is awaited where that is possible.
    const mayBeAsync = definition.factory !== undefined && creator === undefined && !mustBeSynchronous;
    return { ...plan, async: mayBeAsync || this.isDeclaredAsync(info, creator) || undefined };
  }

  private constructibleClass(info: ClassInfo | undefined): ServicePlan['class'] {
    if (info === undefined) {
      const name = this.id.replaceAll('/', '\\');
      const isMiswritten = name !== this.id && this.container.reflector.find(name) !== undefined;
      throw this.values.error(
        `has no class. ${isMiswritten ? `A class name has backslashes: ${name}.` : 'Add "class", or use the class name as its id.'}`,
      );
    }
    if (info.kind === 'interface' || info.abstract) {
      const kind = info.abstract ? 'abstract' : 'an interface';
      throw this.values.error(
        `has the class ${info.name}, which is ${kind}. Name a concrete class, or write an alias: '@id'.`,
      );
    }
    return info.reference ?? this.values.referenceTo(info.name);
  }

  private isDeclaredAsync(info: ClassInfo | undefined, creator: Signature | undefined): boolean {
    const { calls, configurator } = this.definition;
    const signatures = [
      creator,
      configurator && callableSignature(this.container, configurator),
      ...calls.map(({ method }) => methodSignature(info, method)),
    ];
    return signatures.some((signature) => typeof signature === 'object' && signature.method?.async);
  }

  private async planCallable(callable: Callable | undefined): Promise<CallablePlan | undefined> {
    if (callable === undefined || callable instanceof Reference) {
      return callable && { target: await this.values.plan(callable) };
    }
    if (typeof callable === 'string') {
      return { target: { type: 'import', reference: this.container.reflector.locateExport(callable) } };
    }
    const [target, method] = callable;
    if (target instanceof Reference) {
      return { target: await this.values.plan(target), method };
    }
    const { reference, name } = classNamedBy(this.container, target);
    return { target: { type: 'import', reference: this.values.referenceTo(reference ?? name) }, method };
  }

  private async planArguments(values: Arguments, signature: Signature | undefined): Promise<ValuePlan[]> {
    const planned: ValuePlan[] = [];
    const last = Math.max(-1, ...[...values].filter(([, value]) => value !== undefined).map(([key]) => Number(key)));
    for (let position = 0; position <= last; position++) {
      const plan = await this.values.planArgument(values.get(position));
      const parameter = signature?.parameters[position];
      const isOverloaded = signature?.owner.location.file.includes('node_modules');
      const problem = parameter && !isOverloaded ? checkArgumentType(plan, parameter) : undefined;
      if (problem !== undefined) {
        throw this.values.error(problem);
      }
      planned.push(plan);
    }
    // For `mailer?: Mailer`, an absent service is undefined and not null.
    const wantsUndefined = (position: number): boolean => {
      const parameter = signature?.parameters[position];
      return parameter !== undefined && parameter.optional && !parameter.rest && !/\bnull\b/.test(parameter.type.text);
    };
    return planned.map((plan, position) =>
      plan === MISSING && wantsUndefined(position) ? { type: 'undefined' } : plan,
    );
  }

  /** A call that needs an optional service which is missing is left out. */
  private async planCalls(info: ClassInfo | undefined): Promise<CallPlan[]> {
    const calls: CallPlan[] = [];
    for (const { method, arguments: values, returnsClone } of this.definition.calls) {
      if (!(await this.planArguments(values, undefined)).includes(MISSING)) {
        calls.push({
          method,
          returnsClone,
          arguments: await this.planArguments(values, methodSignature(info, method)),
        });
      }
    }
    return calls;
  }

  private async planProperties(): Promise<Array<[string, ValuePlan]>> {
    const properties: Array<[string, ValuePlan]> = [];
    for (const [name, value] of this.definition.properties) {
      properties.push([name, await this.values.planArgument(value)]);
    }
    return properties.filter(([, plan]) => plan !== MISSING);
  }
}
