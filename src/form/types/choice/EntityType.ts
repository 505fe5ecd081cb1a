import type { EntityManager, QueryBuilder, Repository } from '../../../orm/index.ts';
import { AbstractType } from '../../building/AbstractType.ts';
import type { FormBuilder } from '../../building/FormBuilder.ts';
import type { OptionsResolver } from '../../building/OptionsResolver.ts';
import { FormError } from '../../FormError.ts';
import type { DataClass, Options } from '../../FormOptions.ts';
import type { ChoiceOptions } from './ChoiceOptions.ts';
import { ChoiceType } from './ChoiceType.ts';

interface EntityOptions extends ChoiceOptions {
  /** An entity's class or name, or an interface that resolves to one. */
  class: DataClass | string;
  /** Limits and orders the choices. Nothing outside its result can be chosen. */
  // oxlint-disable-next-line typescript/no-explicit-any -- It has to take the repository of any entity, and its subclasses.
  query_builder: { create(repository: Repository<any>): QueryBuilder<any> }['create'] | null;
}

interface Managers {
  getManagerForClass(entity: DataClass | string): EntityManager | undefined;
}

/** One or several entities. A request names them by their ids. */
export class EntityType extends AbstractType<unknown, EntityOptions> {
  override readonly parent = ChoiceType;

  /** @internal */
  constructor(private readonly managers: Managers) {
    super();
  }

  override configureOptions(resolver: OptionsResolver<EntityOptions>): void {
    resolver
      .setRequired('class')
      .setDefaults({ query_builder: null, choice_translation_domain: false })
      .setAllowedTypes('class', 'function', 'string')
      .setAllowedTypes('query_builder', 'function', 'null')
      .setLazyDefault('choice_loader', (options) => (builder) => this.load(builder, options))
      .setLazyDefault('choice_value', (options) => {
        const manager = this.managerOf(options);
        return (entity) => {
          const { identifier = [] } = manager.metadata.ofInstance(entity as object) ?? {};
          // A new entity has no id, and is none of the choices.
          if (identifier.some((name) => (Reflect.get(entity as object, name) ?? null) === null)) {
            return '';
          }
          const parts = manager.context.identify(entity as object).map(String);
          return parts.length === 1 ? parts[0] : JSON.stringify(parts);
        };
      });
  }

  /** Fields with the same class and the same function, such as the entries of a collection, share one query. */
  private async load({ config: { shared } }: FormBuilder, options: Options<EntityOptions>): Promise<object[]> {
    const repository = this.managerOf(options).getRepository<object>(options.class as string);
    const key = options.query_builder ?? repository;
    const results = (shared.get(key) ?? shared.set(key, new Map()).get(key)) as Map<unknown, object[]>;
    if (!results.has(repository)) {
      results.set(
        repository,
        await (options.query_builder?.(repository).getQuery().getResult() ?? repository.findAll()),
      );
    }
    return results.get(repository)!;
  }

  private managerOf({ class: entity }: Options<EntityOptions>): EntityManager {
    const manager = this.managers.getManagerForClass(entity);
    if (manager === undefined) {
      const name = typeof entity === 'string' ? entity : entity.name;
      throw new FormError('invalid_option', `EntityType was given the class ${name}, which no entity manager maps.`);
    }
    return manager;
  }
}
