import type { LoggerInterface } from 'partita/logger';
import { type Router, RoutingError } from 'partita/routing';
import type { Menu } from '../Entity/Menu.ts';

const PROTOCOLS = new Set(['http:', 'https:', 'mailto:', 'tel:']);

/** Finds where an item leads. Rows outlive routes, so a bad one is logged, and must not take every page down. */
export class MenuLinks {
  constructor(
    private readonly router: Router,
    private readonly logger: LoggerInterface,
  ) {}

  /** Null for a heading, and undefined for an item that cannot be linked to. */
  urlOf(item: Menu): string | null | undefined {
    const { route, routeParameters, uri } = item;
    if (route) {
      try {
        return this.router.generate(route, routeParameters);
      } catch (error) {
        if (error instanceof RoutingError) {
          return this.refuse(item, error.message);
        }
        throw error;
      }
    }
    // The parser is a browser's, so no spelling of `javascript:` gets past it.
    if (uri && !PROTOCOLS.has(URL.parse(uri, 'http://localhost')?.protocol ?? '')) {
      return this.refuse(item, 'Its uri must be a path, or an http, https, mailto or tel URL.');
    }
    return uri || null;
  }

  private refuse({ id, label }: Menu, problem: string): undefined {
    this.logger.warn(`The menu item "${label}" is left out. ${problem}`, { id });
    return undefined;
  }
}
