import { join } from 'node:path';
import { findFile } from 'partita/config';
import { type CompilerPassInterface, type ContainerBuilder, param } from 'partita/dependency-injection';
import { ResourceLocator } from 'partita/http-kernel';
import { loadRoutes, type RouteInfo } from 'partita/routing';

const DEFAULT_FILES = ['config/routing.yml', 'config/routing.yaml', 'config/routing.ts'];

const loaded = new WeakMap<ContainerBuilder, readonly RouteInfo[]>();

/** The application's routes, for the compiler passes whose priority is below 100. */
export function routesOf(container: ContainerBuilder): readonly RouteInfo[] {
  const routes = loaded.get(container);
  if (routes === undefined) {
    throw new Error('The routes are not loaded yet. Ask for them in a compiler pass with a priority below 100.');
  }
  return routes;
}

function findDefaultFile({ projectDir, resources }: ContainerBuilder): string | undefined {
  const candidates = DEFAULT_FILES.map((file) => join(projectDir, file));
  candidates.forEach((file) => resources.addFile(file));
  return candidates.find((file) => findFile(file) !== undefined);
}

/** Loads and compiles the routes, and gives them to the router as data. */
export class RoutingPass implements CompilerPassInterface {
  constructor(private readonly resource: string | undefined) {}

  async process(container: ContainerBuilder): Promise<void> {
    const locator = ResourceLocator.of(container);
    const source = this.resource ?? findDefaultFile(container);
    const table =
      source === undefined
        ? { routes: [], aliases: [] }
        : await loadRoutes(source, {
            directory: container.projectDir,
            environment: container.options.environment,
            reflector: container.reflector,
            resources: container.resources,
            locateResource: (name) => locator.locateAll(name),
            resolveParameters: (text) => container.resolveValue(param(text)),
          });
    loaded.set(container, table.routes);
    container.getDefinition('router.default').setArgument(0, table);
  }
}
