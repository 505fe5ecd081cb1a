import {
  classValue,
  type CompilerPassInterface,
  type ContainerBuilder,
  type Definition,
  type Reference,
  service,
} from 'partita/dependency-injection';
import { type ClassInfo, isNamedType, type NamedType, type ParameterInfo } from 'partita/reflection';
import type { InjectedEntity } from '../../CacheWarmer/MappingWarmer.ts';
import { servicesWithClasses } from './servicesWithClasses.ts';

const INJECTED = 'doctrine.orm.injected_entities';

/** Autowires `Repository<Post>`, and the classes that extend it. */
export class RepositoriesPass implements CompilerPassInterface {
  private readonly injected: InjectedEntity[] = [];

  process(container: ContainerBuilder): void {
    const base = container.reflector.reflect('partita/orm#Repository');
    container.setParameter(INJECTED, []);
    for (const { definition, info } of servicesWithClasses(container)) {
      const entity = info.supertypes.get(base.key)?.arguments[0];
      const isBare = definition.factory === undefined && definition.arguments.size === 0;
      if (isBare && entity !== undefined && isNamedType(entity) && this.hasBaseConstructor(info, base)) {
        this.makeRepository(definition, entity, info);
      }
    }
    container.addAutowireResolver((parameter) => this.autowire(container, base, parameter));
  }

  /** A repository with a constructor of its own is an ordinary service. */
  private hasBaseConstructor(info: ClassInfo, base: ClassInfo): boolean {
    return info.constructorParameters[0]?.location.file === base.location.file;
  }

  private makeRepository(definition: Definition, entity: NamedType, repository: ClassInfo): void {
    definition
      .setFactory('DoctrineBundle\\createRepository')
      .setArguments([service('doctrine'), entity.name, classValue(repository.name)]);
  }

  private autowire(container: ContainerBuilder, base: ClassInfo, parameter: ParameterInfo): Reference | undefined {
    const { type, name, location } = parameter;
    if (!isNamedType(type)) {
      return undefined;
    }
    // `EntityRepository<T>` is only a fuller type for `Repository<T>`.
    const isAlias = type.shortName === 'EntityRepository' && type.key.startsWith(`${base.location.file}#`);
    const info = isAlias ? base : type.kind === 'class' ? container.reflector.reflect(type) : undefined;
    if (info === undefined || !container.reflector.isSubtype(info, base)) {
      return undefined;
    }
    if (container.has(`${type.name} $${name}`) || container.aliases.has(type.name)) {
      return undefined;
    }
    const own = info.supertypes.get(base.key)?.arguments[0];
    const isGeneric = info.key === base.key || type.arguments.length > 0;
    const entity = isGeneric ? type.arguments[0] : own;
    if (entity === undefined || !isNamedType(entity)) {
      throw new Error('Name the entity as its type argument: Repository<Post>.');
    }
    this.injected.push({ name: entity.name, location });
    container.setParameter(INJECTED, [...this.injected]);
    const id = isGeneric ? `doctrine.repository.${entity.name}.${info.name}`.replace(/[\\#]/g, '.') : info.name;
    if (!container.has(id)) {
      const definition = container.register(id, info.name);
      if (this.hasBaseConstructor(info, base)) {
        this.makeRepository(definition, entity, info);
      }
    }
    return service(id);
  }
}
