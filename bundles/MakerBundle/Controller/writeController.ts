import { Controller } from 'partita/framework-bundle';
import { indent, layOut, layOutCall, quote } from '../Code/literals.ts';
import { camelCase, inWords, isPropertyName, isVariableName, kebabCase, snakeCase, upperFirst } from '../Code/names.ts';
import { MakerError } from '../MakerError.ts';
import type { Place, Project } from '../Project.ts';
import { type NewRoute, placeholdersOf, routeNameOf } from './routes.ts';
import { Views } from './Views.ts';

interface Action extends NewRoute {
  readonly method: string;
  readonly placeholders: readonly string[];
}

function readAction(text: string, place: Place, project: Project): Action {
  const [, written = '', given] = /^([^:]*)(?::(.*))?$/s.exec(text)!;
  const method = /^[\p{L}\d_-]+$/u.test(written) ? camelCase(written) : '';
  const isInherited = project.reflector.reflect(Controller).properties.has(method) || method in Controller.prototype;
  if (!isPropertyName(method) || method === 'then' || isInherited) {
    const reason = method && isInherited ? 'Controller has a member of that name' : 'it is no name for a method';
    throw new MakerError('invalid_name', `${quote(written)} cannot be an action: ${reason}. Choose another.`);
  }
  const path = given ?? `/${[...place.path, ...(method === 'index' ? [] : [method])].map(kebabCase).join('/')}`;
  const placeholders = placeholdersOf(path);
  const reserved = placeholders.find((name) => !isVariableName(name) || name in Object.prototype);
  if (reserved !== undefined) {
    throw new MakerError('invalid_name', `{${reserved}} cannot be an argument, as the word is reserved. Rename it.`);
  }
  return { method, path, placeholders, name: `${routeNameOf(place)}_${snakeCase(method)}` };
}

/** Writes a controller with a route, and unless it answers with JSON a template, for each action. */
export function writeController(
  project: Project,
  place: Place,
  texts: readonly string[],
  { json = false },
): NewRoute[] {
  const actions = texts.map((text) => readAction(text, place, project));
  const twice = actions.find(({ name }, position) => actions.findIndex((other) => other.name === name) < position);
  if (twice !== undefined) {
    throw new MakerError('invalid_name', `The action "${twice.method}" is given twice. Remove one.`);
  }
  const module = project.createModule(place);
  const [parent, route] = [module.use('Controller', 'partita'), module.use('Route', 'partita')];
  const response = module.useType('Response', 'partita');
  const views = new Views(project.changes, project.folderOf(place.root), place);
  const methods = actions.flatMap(({ method, name, path, placeholders }) => {
    const title = upperFirst(inWords(method === 'index' ? place.path.at(-1)! : method));
    const context = placeholders.length > 0 ? [`{ ${placeholders.join(', ')} }`] : [];
    const parameters = placeholders.map((placeholder) => `${placeholder}: string`);
    if (!json) {
      const values = placeholders.map((key) => `<p>${upperFirst(inWords(key))}: {{ ${key} }}</p>`);
      views.write(snakeCase(method), title, values);
    }
    const statement = json
      ? layOutCall('return this.json', [context[0] ?? `{ message: ${quote(title)} }`], ';', 2)
      : layOutCall('return this.render', [quote(views.nameOf(snakeCase(method))), ...context], ';', 2);
    return [
      '',
      ...layOut(`@${route}(${quote(path)}, `, { name, methods: ['GET'] }, ')', 1),
      ...layOutCall(method, parameters, `: ${json ? response : `Promise<${response}>`} {`, 1),
      ...indent(statement),
      '}',
    ];
  });
  module.file.append(
    [`export class ${place.shortName} extends ${parent} {`, ...indent(methods.slice(1)), '}'].join('\n'),
  );
  return actions;
}
