import {
  type CompilerPassInterface,
  type ContainerBuilder,
  methodArgument,
  service,
  serviceLocator,
} from 'partita/dependency-injection';
import { KernelError, parseControllerName, ResourceLocator } from 'partita/http-kernel';
import type { ClassInfo, MethodInfo } from 'partita/reflection';
import type { RouteInfo } from 'partita/routing';
import { didYouMean, messageOf } from 'partita/support';
import { Controller } from '../../Controller/Controller.ts';
import { routesOf } from './RoutingPass.ts';

const TAGS = ['controller', 'controller.service_arguments'];
const IN_CONTROLLER_FOLDER = /\\Controller\\(.+\\)?\w+Controller$/;

/** Finds every controller, checks that each route leads to a method, and describes their parameters for run time. */
export class ControllerPass implements CompilerPassInterface {
  /** The service behind each name that a controller goes by. */
  private readonly names = new Map<string, string>();
  private readonly routed = new Set<string>();

  process(container: ContainerBuilder): void {
    for (const route of routesOf(container)) {
      this.addRoute(container, route);
    }
    for (const [id, definition] of container.definitions) {
      const isController = TAGS.some((tag) => definition.hasTag(tag)) || IN_CONTROLLER_FOLDER.test(id);
      if (isController && !definition.abstract) {
        this.names.set(id, id);
      }
    }
    const ids = new Set(this.names.values());
    const descriptions = new Map([...ids].map((id) => [id, this.describe(container, id)]));
    container
      .getDefinition('controller_resolver')
      .setArgument(
        '$descriptions',
        Object.fromEntries([...this.names].map(([name, id]) => [name, descriptions.get(id)])),
      )
      .setArgument('$controllers', serviceLocator(Object.fromEntries([...ids].map((id) => [id, service(id)]))));
  }

  private addRoute(container: ContainerBuilder, { name, defaults, location }: RouteInfo): void {
    const controller = defaults._controller;
    try {
      if (typeof controller === 'string') {
        this.addAction(container, controller);
      }
    } catch (cause) {
      throw new KernelError('invalid_controller', `The route "${name}" leads nowhere. ${messageOf(cause)}`, {
        location,
        cause,
      });
    }
  }

  private addAction(container: ContainerBuilder, controller: string): void {
    const { ids, methods } = parseControllerName(controller, ResourceLocator.of(container));
    for (const name of ids) {
      const isLast = name === ids.at(-1);
      if (!container.has(name) && !isLast && container.reflector.find(name) === undefined) {
        continue;
      }
      if (!container.has(name) && /[\\#]/.test(name)) {
        container.register(name).location = container.reflector.reflect(name).location;
      }
      const id = container.resolveAlias(name);
      const actions = this.actionsOf(container, id).map((action) => action.name);
      const method = methods.find((candidate) => actions.includes(candidate));
      if (method !== undefined) {
        this.names.set(name, id);
        this.routed.add(`${id}::${method}`);
        return;
      }
      if (isLast) {
        const hint = didYouMean(methods[0]!, actions) || ` It has: ${actions.join(', ') || 'none'}.`;
        throw new KernelError('invalid_controller', `${id} has no public method "${methods[0]}".${hint}`);
      }
    }
  }

  private classOf(container: ContainerBuilder, id: string): ClassInfo {
    const info = container.classOf(id);
    if (info?.reference === undefined) {
      const { location } = container.getDefinition(id);
      throw new KernelError(
        'invalid_controller',
        `The controller "${id}" needs an exported class. Add "class" to its definition.`,
        { location },
      );
    }
    return info;
  }

  private actionsOf(container: ContainerBuilder, id: string): MethodInfo[] {
    const base = container.reflector.reflect(Controller).key;
    return [...this.classOf(container, id).methods.values()].filter(
      ({ visibility, declaredBy }) => visibility === 'public' && declaredBy !== base,
    );
  }

  private describe(container: ContainerBuilder, id: string): object {
    const methods = this.actionsOf(container, id).map(({ name, parameters, location }) => {
      const filled = parameters.filter(({ rest }) => !rest);
      const fromContainer = filled.map((_parameter, position) => methodArgument(id, name, position));
      return [name, { parameters: filled, fromContainer, location, isRouted: this.routed.has(`${id}::${name}`) }];
    });
    return { id, class: this.classOf(container, id).reference, methods: Object.fromEntries(methods) };
  }
}
