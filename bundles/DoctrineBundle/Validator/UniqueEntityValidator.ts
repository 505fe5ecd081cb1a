import type { ClassMetadata, EntityName } from 'partita/mapping';
import type { EntityManager } from 'partita/orm';
import { didYouMean, isPlainObject } from 'partita/support';
import {
  type ConstraintValidatorInterface,
  type OptionsOf,
  type ValidationContext,
  ValidatorError,
} from 'partita/validator';
import type { ManagerRegistry } from '../ManagerRegistry.ts';
import type { UniqueEntity } from './UniqueEntity.ts';

type Options = OptionsOf<typeof UniqueEntity>;
type Criteria = Record<string, unknown>;

function refuse(problem: string): never {
  throw new ValidatorError('invalid_constraint', `UniqueEntity: ${problem}`);
}

function read(object: unknown, path: string): unknown {
  return path.split('.').reduce((value, step) => Reflect.get(Object(value), step) as unknown, object) ?? null;
}

function propertiesOf({ fields, associations }: ClassMetadata): string[] {
  return [...Object.keys(fields), ...Object.keys(associations).filter((name) => !associations[name]!.toMany)];
}

/** The values of an entity's id, with those of related entities in their place. Any is null before it is stored. */
function idOf(manager: EntityManager, value: unknown): unknown[] {
  const metadata = typeof value === 'object' && value !== null ? manager.metadata.ofInstance(value) : undefined;
  return metadata?.identifier.flatMap((name) => idOf(manager, read(value, name))) ?? [value];
}

/** Looks for another row with the same values. Only a unique index is proof against two requests at once. */
export class UniqueEntityValidator implements ConstraintValidatorInterface<Options> {
  constructor(private readonly registry: ManagerRegistry) {}

  async validate(object: unknown, options: Options, context: ValidationContext): Promise<void> {
    if (object === null || object === undefined) {
      return;
    }
    const { fields, ignoreNull = true } = options;
    const pairs = isPlainObject(fields) ? Object.entries(fields) : [fields].flat().map((name) => [name, name]);
    const names = pairs as Array<[property: string, field: string]>;
    const [manager, metadata] = this.entityOf(
      Object(object),
      options,
      names.map(([, field]) => field),
    );
    const values = names.map(([property]) => read(object, property));
    const endsCheck = (value: unknown, position: number): boolean =>
      value === null
        ? ignoreNull === true || [ignoreNull].flat().includes(names[position]![0])
        : // No row can refer to an entity that is not stored yet.
          idOf(manager, value).includes(null);
    // The ORM would take a list for "any of these", and refuse a map; neither is a value of one column.
    const isData = (value: unknown): boolean => Array.isArray(value) || isPlainObject(value);
    if (values.some(endsCheck) || values.some(isData)) {
      return;
    }
    const criteria = Object.fromEntries(names.map(([, field], position) => [field, values[position]]));
    const found = await this.find(manager, metadata, criteria, options.repositoryMethod);
    const own = [options.identifierFieldNames ?? []].flat().map((name) => read(object, name));
    const ownId = (own.length > 0 ? own : [object]).flatMap((value) => idOf(manager, value));
    const isStored = own.length > 0 || metadata.idGenerator.strategy !== 'NONE';
    const isSelf = (other: unknown): boolean =>
      other === object ||
      (isStored && idOf(manager, other).every((part, position) => String(part) === String(ownId[position])));
    if (!found.every(isSelf)) {
      const path = options.errorPath ?? names[0]![0];
      const invalidValue =
        values[
          Math.max(
            0,
            names.findIndex(([property]) => property === path),
          )
        ];
      context.addViolation(options.message, { code: 'not_unique', path, invalidValue });
    }
  }

  /** The topmost entity that has the fields, since a column is unique throughout its hierarchy. */
  private entityOf(object: object, options: Options, fields: readonly string[]): [EntityManager, ClassMetadata] {
    const entity = (options.entityClass ?? object.constructor) as EntityName;
    const manager =
      (options.em === undefined ? this.registry.getManagerForClass(entity) : this.registry.getManager(options.em)) ??
      refuse(`${typeof entity === 'string' ? entity : entity.name} is not an entity. Name one in "entityClass".`);
    const metadata = manager.metadata.get(entity);
    const known = propertiesOf(metadata);
    const unknown = fields.find((field) => !known.includes(field));
    if (unknown !== undefined) {
      refuse(`${metadata.name} has no column or to-one relation "${unknown}".${didYouMean(unknown, known)}`);
    }
    const isFree = options.entityClass === undefined && options.repositoryMethod === undefined;
    const parents = isFree ? metadata.parents.map((name) => manager.metadata.get(name)) : [];
    return [
      manager,
      parents.findLast((parent) => fields.every((field) => propertiesOf(parent).includes(field))) ?? metadata,
    ];
  }

  private async find(
    manager: EntityManager,
    metadata: ClassMetadata,
    criteria: Criteria,
    method?: string,
  ): Promise<unknown[]> {
    const repository = manager.getRepository<object>(metadata.name);
    if (method === undefined) {
      return repository.findBy(criteria, { limit: 2 });
    }
    const finder: unknown = Reflect.get(repository, method);
    if (typeof finder !== 'function') {
      refuse(`the repository of ${metadata.name} has no method "${method}".`);
    }
    return [((await finder.call(repository, criteria)) as unknown) ?? []].flat();
  }
}
