import { existsSync, readFileSync } from 'node:fs';
import type { CacheWarmerInterface } from 'partita/http-kernel';
import { dumpRouteTypes, type Router } from 'partita/routing';
import { messageOf, writeFileAtomically } from 'partita/support';

/** Writes the names and parameters of the routes for TypeScript. */
export class RouteTypesWarmer implements CacheWarmerInterface {
  constructor(
    private readonly router: Router,
    private readonly file: string,
    private readonly strictNames: boolean,
  ) {}

  warmUp(): void {
    const types = dumpRouteTypes(this.router, { strictNames: this.strictNames });
    try {
      // An untouched file wakes no watcher.
      const isOutdated = existsSync(this.file)
        ? readFileSync(this.file, 'utf8') !== types
        : this.router.routes.length > 0;
      if (isOutdated) {
        writeFileAtomically(this.file, types);
      }
    } catch (error) {
      process.emitWarning(
        `Cannot write the types of the routes, so route parameters go unchecked: ${messageOf(error)}`,
      );
    }
  }
}
