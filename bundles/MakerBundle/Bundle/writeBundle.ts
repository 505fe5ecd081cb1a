import { join } from 'node:path';
import type { NewRoute } from '../Controller/routes.ts';
import { writeController } from '../Controller/writeController.ts';
import type { Place, Project } from '../Project.ts';

export interface NewBundle {
  readonly name: string;
  /** The folder of its class. */
  readonly folder: string;
  /** What its routes are imported as, and under which path. */
  readonly key: string;
  readonly prefix: string;
  readonly hasTwig: boolean;
}

/** Writes the class, the services, the routes and a first page. */
export function writeBundle(project: Project, bundle: NewBundle): { controller: Place; routes: NewRoute[] } {
  const { name, folder, key, hasTwig } = bundle;
  project.reflector.addRoot(name, folder);
  const module = project.createModule(project.placeOfName(`${name}\\${name}`));
  const parent = module.use('Bundle', 'partita');
  const members = hasTwig
    ? `
  override getDependencies(): Array<new () => ${parent}> {
    return [${module.use('TwigBundle', 'partita/twig-bundle')}];
  }
`
    : '';
  module.file.append(`export class ${name} extends ${parent} {${members}}`);
  project.changes.create(
    join(project.folderOf(name), 'Resources/config/services.yml'),
    `services:
    # Every class of the bundle is a service, and gets what its constructor asks for.
    ${name}\\:
        resource: ../..
        exclude: ../../{DependencyInjection,Entity,Migrations,Resources,${name}.*,index.*}
`,
  );
  project.changes.create(
    join(project.folderOf(name), 'Resources/config/routing.yml'),
    `${key}:\n    resource: ../../Controller/\n`,
  );
  const controller = project.place(`${name}:Home`, 'Controller', { suffix: 'Controller' });
  return { controller, routes: writeController(project, controller, ['index:/'], { json: !hasTwig }) };
}
