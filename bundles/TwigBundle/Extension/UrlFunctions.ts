import type { RouteName, Router } from 'partita/routing';
import { AsTwigFunction } from '../attributes.ts';
import { toParameters } from './toParameters.ts';

/** URLs of routes. */
export class UrlFunctions {
  constructor(private readonly router: Router) {}

  @AsTwigFunction('path')
  path(name: unknown, parameters?: unknown, relative?: boolean): string {
    return this.router.generate<RouteName>(
      String(name) as RouteName,
      toParameters(parameters) as never,
      relative ? 'relative' : 'path',
    );
  }

  @AsTwigFunction('url')
  url(name: unknown, parameters?: unknown, schemeRelative?: boolean): string {
    return this.router.generate<RouteName>(
      String(name) as RouteName,
      toParameters(parameters) as never,
      schemeRelative ? 'network' : 'url',
    );
  }
}
