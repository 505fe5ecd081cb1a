import { type Command, ConsoleError, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import { allowsMethod, type RouteInfo, type Router } from 'partita/routing';
import { didYouMean } from 'partita/support';
import { anyOf, controllerOf, describeRoute, routeAsJson } from '../Console/describeRoute.ts';
import { FORMAT_OPTION } from '../Console/formatting.ts';

export class DebugRouterCommand implements Command {
  static readonly definition = defineCommand({
    name: 'debug:router',
    description: 'List the routes in the order in which they are tried, or show one',
    arguments: { name: { description: "A route's name, or a part of names and paths" } },
    options: {
      method: { description: 'Only the routes that take this HTTP method' },
      showControllers: { type: 'boolean', description: "Add each route's controller to the list" },
      format: FORMAT_OPTION,
    },
  });

  constructor(private readonly router: Router) {}

  suggest(key: string): string[] {
    return key === 'name' ? this.router.routes.map(({ name }) => name) : [];
  }

  execute({ name, method, showControllers, format }: InputOf<typeof DebugRouterCommand>, io: ConsoleIO): void {
    const target = this.router.aliases.find((alias) => alias.name === name)?.target ?? name;
    const exact = this.router.routes.find((route) => route.name === target);
    if (exact !== undefined) {
      return format === 'json' ? io.json(this.asJson(exact)) : this.show(exact, io);
    }
    const routes = this.search(target).filter(
      (route) => method === undefined || allowsMethod(route, method.toUpperCase()),
    );
    if (format === 'json') {
      io.json(routes.map((route) => this.asJson(route)));
    } else if (this.router.routes.length === 0) {
      io.note('There are no routes. Add some to config/routing.yml.');
    } else {
      this.list(routes, showControllers, io);
    }
  }

  private search(text: string | undefined): readonly RouteInfo[] {
    const { routes } = this.router;
    if (text === undefined) {
      return routes;
    }
    const found = routes.filter(({ name, path }) => `${name} ${path}`.toLowerCase().includes(text.toLowerCase()));
    if (found.length === 0) {
      const names = routes.map(({ name }) => name);
      throw new ConsoleError('invalid_input', `No route has "${text}" in its name or path.${didYouMean(text, names)}`);
    }
    return found;
  }

  private list(routes: readonly RouteInfo[], showControllers: boolean, io: ConsoleIO): void {
    io.table(
      ['Name', 'Method', 'Scheme', 'Host', 'Path', ...(showControllers ? ['Controller'] : [])],
      routes.map((route) => [
        route.name,
        anyOf(route.methods),
        anyOf(route.schemes),
        anyOf([route.host]),
        route.path,
        ...(showControllers ? [controllerOf(route)] : []),
      ]),
    );
  }

  private show(route: RouteInfo, io: ConsoleIO): void {
    const aliases = this.aliasesOf(route);
    io.definitionList({ ...describeRoute(route), ...(aliases.length > 0 && { Aliases: aliases.join(', ') }) });
  }

  private asJson(route: RouteInfo): unknown {
    return { ...routeAsJson(route), aliases: this.aliasesOf(route) };
  }

  private aliasesOf({ name, canonicalName }: RouteInfo): string[] {
    return this.router.aliases
      .filter(({ target }) => target === name || target === canonicalName)
      .map((alias) => alias.name);
  }
}
