import type { ServiceLocator } from '../../dependency-injection/index.ts';
import { NotFoundHttpError, type Request } from '../../http-foundation/index.ts';
import {
  type Attribute,
  attributesOf,
  type Class,
  type ClassReference,
  importClass,
  type ParameterInfo,
} from '../../reflection/index.ts';
import { andThen, didYouMean, type MaybePromise, type SourceLocation } from '../../support/index.ts';
import type { ResourceLocator } from '../bundle/ResourceLocator.ts';
import type { CacheWarmerInterface } from '../CacheWarmerInterface.ts';
import { KernelError } from '../KernelError.ts';
import { Action } from './Action.ts';
import type { ArgumentMetadata, ArgumentResolverInterface, ValueResolver } from './ArgumentResolverInterface.ts';
import { type ContainerArgument, defaultResolver, explicitResolver, preferringGiven } from './builtInResolvers.ts';
import { parseControllerName } from './parseControllerName.ts';

interface MethodDescription {
  readonly parameters: readonly ParameterInfo[];
  readonly fromContainer: readonly ContainerArgument[];
  readonly location: SourceLocation;
  /** Whether a route leads to it. */
  readonly isRouted: boolean;
}

/** A controller as the compiler read it. */
export interface ControllerDescription {
  /** The id under which the locator has it. */
  readonly id: string;
  readonly class: ClassReference;
  readonly methods: Readonly<Record<string, MethodDescription>>;
}

/** Finds the action behind a controller's name, and works out once how its arguments are filled. */
export class ControllerResolver implements CacheWarmerInterface {
  private readonly actions = new Map<string, Action>();

  /** @param descriptions By every name under which a controller goes. */
  constructor(
    private readonly descriptions: Readonly<Record<string, ControllerDescription>>,
    private readonly controllers: ServiceLocator<Record<string, (...values: unknown[]) => unknown>>,
    private readonly resolvers: ServiceLocator<ArgumentResolverInterface>,
    private readonly bundles: ResourceLocator,
  ) {}

  actionFor(controller: unknown): MaybePromise<Action> {
    if (typeof controller === 'string') {
      return this.actions.get(controller) ?? this.load(controller);
    }
    if (typeof controller !== 'function') {
      throw new NotFoundHttpError('The route has no controller, and no listener answered it.');
    }
    const parameters = new Map([['request', (request: Request) => request]]);
    return new Action({
      name: controller.name || 'The controller',
      parameters,
      call: (values) => controller(...values),
    });
  }

  /** Prepares each action that a route leads to, so that an argument which nothing can fill stops the boot. */
  async warmUp(): Promise<void> {
    for (const description of Object.values(this.descriptions)) {
      for (const [method, { isRouted }] of Object.entries(description.methods)) {
        await (isRouted ? this.prepare(description, method) : undefined);
      }
    }
  }

  private async load(name: string): Promise<Action> {
    const { ids, methods } = parseControllerName(name, this.bundles);
    const known = ids.filter((id) => Object.hasOwn(this.descriptions, id)).map((id) => this.descriptions[id]!);
    for (const description of known) {
      const method = methods.find((candidate) => Object.hasOwn(description.methods, candidate));
      if (method !== undefined) {
        const action = await this.prepare(description, method);
        this.actions.set(name, action);
        return action;
      }
    }
    const hint =
      didYouMean(ids.at(-1)!, Object.keys(this.descriptions)) ||
      ' Register it as a service that extends Controller, or tag it "controller".';
    throw new KernelError(
      'invalid_controller',
      known[0] === undefined
        ? `There is no controller ${ids.at(-1)}.${hint}`
        : `${known[0].id} has no public method "${methods[0]}".${didYouMean(methods[0]!, Object.keys(known[0].methods))}`,
    );
  }

  private async prepare({ id, class: reference, methods }: ControllerDescription, method: string): Promise<Action> {
    const name = `${id}::${method}`;
    const description = methods[method]!;
    const controller = await importClass(reference);
    const parameters = new Map<string, ValueResolver>();
    for (const [position, parameter] of description.parameters.entries()) {
      const attribute = <Value>(wanted: Attribute<Value>): Value | undefined =>
        attributeOf(controller, method, position, wanted);
      const resolver = await this.resolverFor({ ...parameter, action: name, attribute }, description, position);
      parameters.set(parameter.name || `#${position}`, resolver);
    }
    const call = (values: readonly unknown[]): unknown =>
      andThen(this.controllers.get(id), (instance) => instance[method]!(...values));
    const action =
      this.actions.get(name) ??
      new Action({ name, location: description.location, target: { controller, method }, parameters, call });
    this.actions.set(name, action);
    return action;
  }

  private async resolverFor(
    argument: ArgumentMetadata,
    { fromContainer, isRouted }: MethodDescription,
    position: number,
  ): Promise<ValueResolver> {
    const explicit = explicitResolver(argument);
    if (explicit !== undefined) {
      return explicit;
    }
    for (const key of this.resolvers.keys) {
      const resolver = await (await this.resolvers.get(key)).resolverFor(argument);
      if (resolver !== undefined) {
        return preferringGiven(argument, resolver);
      }
    }
    return defaultResolver(argument, fromContainer[position], isRouted);
  }
}

/** A decorator on a parameter of the method that is really called, not of one that it overrides. */
function attributeOf<Value>(
  controller: Class,
  method: string,
  position: number,
  attribute: Attribute<Value>,
): Value | undefined {
  const implementationIn = (owner: Class): unknown => Reflect.get(owner.prototype, method);
  return attributesOf(controller, attribute).findLast(
    (use) =>
      use.member === method &&
      use.parameter === position &&
      implementationIn(use.declaredBy) === implementationIn(controller),
  )?.value;
}
