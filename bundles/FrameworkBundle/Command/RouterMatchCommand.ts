import { Command, ConsoleError, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import { Request } from 'partita/http-foundation';
import type { RouteInfo, RouteMatch, RouteMismatch, Router } from 'partita/routing';
import { anyOf, describeRoute, inline, routeAsJson } from '../Console/describeRoute.ts';
import { FORMAT_OPTION } from '../Console/formatting.ts';

type Input = InputOf<typeof RouterMatchCommand>;

const EXPLANATIONS: Record<RouteMismatch, (route: RouteInfo) => string> = {
  path: (route) => `the path does not fit ${route.path}${requirementsOf(route)}`,
  host: (route) => `the host does not fit ${route.host}${requirementsOf(route)}`,
  condition: ({ condition }) => `the condition is false: ${condition}`,
  trailing_slash: ({ path }) => `its path ${path} ${path.endsWith('/') ? 'ends' : 'does not end'} in a slash`,
  scheme: ({ schemes }) => `it takes only ${anyOf(schemes)}`,
  method: ({ methods }) => `it takes only ${anyOf(methods)}`,
};

function requirementsOf(route: RouteInfo): string {
  const { Requirements: requirements } = describeRoute(route);
  return requirements === undefined ? '' : ` (${requirements})`;
}

function headerOf(line: string): [string, string] {
  const [, name, value = ''] = /^([\w-]+):(.*)$/.exec(line) ?? [];
  if (name === undefined) {
    throw new ConsoleError('invalid_input', `"${line}" is not a header. Write --header='Accept: text/html'.`);
  }
  return [name, value.trim()];
}

function verdictOf(match: RouteMatch, request: Request): string {
  const subject = `${request.method} ${request.origin}${request.requestUri}`;
  switch (match.kind) {
    case 'found':
      return `${subject} matches the route "${match.parameters._route}".`;
    case 'redirect':
      return `${subject} redirects to ${match.url}, the route "${match.parameters._route}".`;
    case 'method_not_allowed':
      return `${subject} gives 405. The path allows ${match.allowed.join(', ')}.`;
    case 'malformed':
      return `${subject} gives 400, since its percent-encoding is broken.`;
    case 'not_found':
      return `${subject} matches no route.`;
  }
}

export class RouterMatchCommand implements Command {
  static readonly definition = defineCommand({
    name: 'router:match',
    description: 'Show which route a URL matches, and why others near it do not',
    arguments: { url: { required: true, description: 'A path, with a query string if wanted, or an absolute URL' } },
    options: {
      method: { default: 'GET', description: 'The HTTP method' },
      scheme: { choices: ['http', 'https'], description: "By default the URL's, or that of router.default_uri" },
      host: { description: "By default the URL's, or that of router.default_uri" },
      header: { list: true, description: 'A request header, for conditions: "Accept: text/html"' },
      format: FORMAT_OPTION,
    },
  });

  constructor(
    private readonly router: Router,
    private readonly defaultUri: string | null,
  ) {}

  execute(input: Input, io: ConsoleIO): number {
    const request = this.requestOf(input);
    const misses = new Map<RouteInfo, RouteMismatch>();
    let route: RouteInfo | undefined;
    const match = this.router.match(request, (tried, mismatch) => {
      if (mismatch === undefined) {
        route = tried;
      } else {
        misses.set(tried, mismatch);
      }
    });
    const nearMisses = [...misses].map(([near, mismatch]) => ({
      name: near.name,
      mismatch,
      explanation: EXPLANATIONS[mismatch](near),
    }));
    const isMatched = match.kind === 'found' || match.kind === 'redirect';
    if (input.format === 'json') {
      io.json({ ...match, route: route === undefined ? null : routeAsJson(route), nearMisses });
    } else {
      nearMisses.forEach(({ name, explanation }) => io.writeln(`Not "${name}": ${explanation}.`));
      io[isMatched ? 'success' : 'error'](verdictOf(match, request));
      if (match.kind === 'found' && route !== undefined) {
        const values = Object.fromEntries(route.variables.map((name) => [name, match.parameters[name]]));
        io.definitionList({ ...describeRoute(route), ...(route.variables.length > 0 && { Values: inline(values) }) });
      }
    }
    return isMatched ? Command.SUCCESS : Command.FAILURE;
  }

  private requestOf({ url, method, scheme, host, header }: Input): Request {
    const base = new URL(this.defaultUri || 'http://localhost');
    const [, ownScheme, ownHost, target = ''] = /^(?:(https?):\/\/([^/?#]+))?(.*)$/is.exec(url)!;
    const origin = `${scheme ?? ownScheme ?? base.protocol.slice(0, -1)}://${host ?? ownHost ?? base.host}`;
    const basePath = base.pathname.replace(/\/$/, '');
    const below = ownHost === base.host && target.startsWith(`${basePath}/`) ? target.slice(basePath.length) : target;
    const path = (below.startsWith('/') ? below : `/${below}`).replace(/[^!-~]+/gu, encodeURIComponent);
    return Request.create(origin + path, { method, headers: Object.fromEntries(header.map(headerOf)) });
  }
}
