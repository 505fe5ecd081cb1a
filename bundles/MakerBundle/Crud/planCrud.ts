import type { ClassMetadata, MetadataRegistry } from 'partita/mapping';
import type { EntityManager } from 'partita/orm';
import { quote } from '../Code/literals.ts';
import { camelCase, isVariableName, kebabCase, plural } from '../Code/names.ts';
import { placeholdersOf, routeNameOf } from '../Controller/routes.ts';
import { formPlaceOf } from '../Form/writeFormType.ts';
import { MakerError } from '../MakerError.ts';
import type { Place, Project } from '../Project.ts';
import type { Crud } from './Crud.ts';

export interface CrudOptions {
  readonly controller?: string | undefined;
  readonly path?: string | undefined;
  readonly role?: string | undefined;
  readonly readOnly: boolean;
}

/** Names that the generated code uses itself, or that mean something in Twig. */
const TAKEN = /^(app|form|request|page|query|loop|token|error|paginate|related|and|or|not|is|none|matches)$/;

function idOf(project: Project, metadata: ClassMetadata, registry: MetadataRegistry): Crud['id'] {
  const declared = [...project.reflector.reflect(metadata.name).properties.keys()];
  const names = metadata.identifier.toSorted((left, right) => declared.indexOf(left) - declared.indexOf(right));
  return names.map((name) => {
    const association = metadata.associations[name];
    const target = association && registry.get(association.target);
    const field = target === undefined ? metadata.fields[name] : target.fields[target.identifier.join()];
    if (field === undefined || !/^[A-Za-z]\w*$/.test(name) || /^(date|time|json|blob|binary)/.test(field.type)) {
      const fix = 'Give it an id of numbers or text, or write the controller with generate:controller.';
      throw new MakerError('unsupported', `The id "${name}" of ${metadata.name} cannot be a part of a path. ${fix}`);
    }
    return [name, target === undefined ? name : `${name}.${field.name}`];
  });
}

function checkCanBeMade(project: Project, { name, abstract }: ClassMetadata): void {
  const needsArguments = project.reflector.reflect(name).constructorParameters.some(({ optional }) => !optional);
  if (abstract || needsArguments) {
    const [problem, fix] = abstract
      ? ['is abstract', 'Name a subclass']
      : ['has a constructor with arguments', 'Give them defaults'];
    throw new MakerError('unsupported', `${name} ${problem}, so a page cannot make one. ${fix}, or pass --read-only.`);
  }
}

/** Chooses the names, and refuses an entity that such pages cannot serve. */
export function planCrud(
  project: Project,
  entity: Place,
  manager: EntityManager,
  isDefault: boolean,
  options: CrudOptions,
): Crud {
  const metadata = manager.metadata.get(entity.name);
  const root = project.isInstalled(entity) ? 'App' : entity.root;
  const controller = project.place(options.controller ?? `${entity.shortName}Controller`, 'Controller', {
    suffix: 'Controller',
    root,
  });
  const path =
    options.path ??
    `/${controller.path
      .with(-1, plural(controller.path.at(-1)!))
      .map(kebabCase)
      .join('/')}`;
  if (placeholdersOf(path).length > 0) {
    throw new MakerError('invalid_name', `${quote(path)} has a placeholder. Give a plain path, such as /admin/books.`);
  }
  const writes = !options.readOnly && !metadata.readOnly;
  if (writes) {
    checkCanBeMade(project, metadata);
  }
  const isFree = (name: string): boolean =>
    /^[a-z]\w*$/.test(name) && isVariableName(name) && !TAKEN.test(name) && !metadata.identifier.includes(name);
  const one = [camelCase(entity.shortName), 'item', 'entity', 'row'].find(isFree)!;
  return {
    entity,
    metadata,
    registry: manager.metadata,
    manager: isDefault ? 'entityManager' : `${camelCase(manager.name)}EntityManager`,
    controller,
    form: writes ? formPlaceOf(project, `${entity.shortName}Type`, controller.root) : undefined,
    role: options.role,
    path: path.replace(/\/+$/, ''),
    route: routeNameOf(controller),
    one,
    many: plural(one) !== one && isFree(plural(one)) ? plural(one) : `${one}List`,
    id: idOf(project, metadata, manager.metadata),
  };
}
