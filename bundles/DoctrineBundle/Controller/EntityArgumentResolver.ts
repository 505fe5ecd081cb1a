import { NotFoundHttpError, type Request } from 'partita/http-foundation';
import type { ArgumentMetadata, ArgumentResolverInterface } from 'partita/http-kernel';
import type { ClassMetadata } from 'partita/mapping';
import type { EntityManager, Repository } from 'partita/orm';
import { isNamedType } from 'partita/reflection';
import { didYouMean, type MaybePromise } from 'partita/support';
import { MapEntity, type MapEntityOptions } from '../attributes.ts';
import { DoctrineError } from '../DoctrineError.ts';
import type { ManagerRegistry } from '../ManagerRegistry.ts';
import { findCriteria, searchableProperties } from './findCriteria.ts';

type Values = Readonly<Record<string, unknown>>;
type Finder = (parameters: Values) => MaybePromise<unknown> | undefined;

/** Gives an action the entity that the route's parameters name, or answers 404. */
export class EntityArgumentResolver implements ArgumentResolverInterface {
  constructor(private readonly registry: ManagerRegistry) {}

  resolverFor(argument: ArgumentMetadata): ((request: Request) => unknown) | undefined {
    const { name, type, optional } = argument;
    const options = argument.attribute(MapEntity);
    const manager = isNamedType(type) ? this.managerOf(type.name, options) : undefined;
    if (manager === undefined || !isNamedType(type)) {
      if (options !== undefined) {
        throw this.error(argument, `has @MapEntity(), but its type, ${type.text}, is not an entity.`);
      }
      return undefined;
    }
    const metadata = manager.metadata.get(type.name);
    const find = this.finderOf(argument, metadata, manager.getRepository<object>(metadata.name), options ?? {});
    return async (request) => {
      const parameters = request.attributes.all();
      if (parameters[name] instanceof manager.metadata.classOf(metadata.name)) {
        return parameters[name];
      }
      const search = find(parameters);
      if (search === undefined && !optional && !type.nullable) {
        const fix = `Name one {${name}}, {id} or after a field, or use @MapEntity().`;
        throw this.error(argument, `is a ${metadata.shortName}, but no route parameter says which. ${fix}`);
      }
      const entity = await search;
      if (search !== undefined && !entity && !type.nullable) {
        throw new NotFoundHttpError(`There is no such ${metadata.shortName}.`);
      }
      return entity ?? (optional ? undefined : null);
    };
  }

  private managerOf(entity: string, options: MapEntityOptions | undefined): EntityManager | undefined {
    const chosen = options?.entityManager;
    return chosen === undefined ? this.registry.getManagerForClass(entity) : this.registry.getManager(chosen);
  }

  /** The finder gives undefined when the route has no parameter for it. */
  private finderOf(
    argument: ArgumentMetadata,
    metadata: ClassMetadata,
    repository: Repository<object>,
    options: MapEntityOptions,
  ): Finder {
    const known = searchableProperties(metadata);
    const unknown = Object.values(options.mapping ?? {}).find((property) => !known.includes(property));
    if (unknown !== undefined) {
      throw this.error(
        argument,
        `maps "${unknown}", which is not a field of ${metadata.name}.${didYouMean(unknown, known)}`,
      );
    }
    if (options.method === undefined) {
      return (parameters) => {
        const criteria = findCriteria(argument.name, metadata, options, parameters);
        const [id, second] = metadata.identifier;
        const isById = criteria !== undefined && second === undefined && Object.keys(criteria).join() === id;
        return criteria && (isById ? repository.find(criteria[id!] as string) : repository.findOneBy(criteria));
      };
    }
    const method: unknown = Reflect.get(repository, options.method);
    if (typeof method !== 'function') {
      throw this.error(
        argument,
        `is found by "${options.method}", which the repository of ${metadata.name} does not have.`,
      );
    }
    return async (parameters) => method.call(repository, parameters) as unknown;
  }

  private error({ name, action, location }: ArgumentMetadata, problem: string): DoctrineError {
    return new DoctrineError('invalid_argument', `The argument "${name}" of ${action} ${problem}`, { location });
  }
}
