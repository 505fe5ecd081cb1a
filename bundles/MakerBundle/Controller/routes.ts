import type { Router } from 'partita/routing';
import { quote } from '../Code/literals.ts';
import { snakeCase } from '../Code/names.ts';
import { MakerError } from '../MakerError.ts';
import type { Place, Project } from '../Project.ts';

export interface NewRoute {
  readonly name: string;
  readonly path: string;
}

/** `shop_admin_post` for `ShopBundle:Admin/Post`. */
export function routeNameOf({ root, path }: Pick<Place, 'root' | 'path'>): string {
  return [...(root === 'App' ? [] : [root.replace(/Bundle$/, '')]), ...path].map(snakeCase).join('_');
}

/** Checks a path that a user gave, and gives the names of its placeholders. */
export function placeholdersOf(path: string): string[] {
  const names = [...path.matchAll(/\{([A-Za-z_]\w*)\}/g)].map(([, name]) => name!);
  if (!/^\/(?!\/)([\p{L}\p{N}_.~/-]|\{[A-Za-z_]\w*\})*$/u.test(path) || new Set(names).size < names.length) {
    const rule = 'It starts with a slash, and has letters, digits, "-_.~/" and placeholders such as {id}, each once.';
    throw new MakerError('invalid_name', `${quote(path)} cannot be a generated path. ${rule}`);
  }
  return names;
}

/** A name that is used twice would stop the boot, and a path that is would never be reached. */
export function checkRoutesAreFree(project: Project, router: Router, place: Place, routes: readonly NewRoute[]): void {
  const others = router.routes.filter(({ location }) => location?.file !== place.file);
  for (const { name, path } of routes) {
    if (others.some((other) => (other.canonicalName ?? other.name) === name)) {
      const problem = `The route "${name}" exists already, in another controller.`;
      throw new MakerError('conflict', `${problem} Choose another name, such as Admin/${place.path.at(-1)}.`);
    }
    const rival = place.root === 'App' ? others.find((other) => other.path === path) : undefined;
    if (rival !== undefined) {
      project.changes.warnings.push(`The route "${rival.name}" has the path ${path} too. Change one of the two.`);
    }
  }
}
