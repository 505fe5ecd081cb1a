import type { ResourceSet } from 'partita/config';
import type { ServiceLocator } from 'partita/dependency-injection';
import {
  type ClassMetadata,
  type CompiledMapping,
  compileMapping,
  type CompileMappingOptions,
  type LifecycleEvent,
  type LoadClassMetadataEvent,
  type LoadClassMetadataListenerInterface,
  MappingError,
  type NamingStrategyInterface,
} from 'partita/mapping';
import { isNamedType, Reflector, type ReflectorOptions } from 'partita/reflection';
import type { SourceLocation } from 'partita/support';
import { DoctrineError } from '../DoctrineError.ts';

/** An entity listener that a tag attaches. */
export interface Attachment {
  readonly entity: string;
  readonly listener: string;
  readonly methods: Partial<Record<LifecycleEvent, string[]>>;
  readonly location: SourceLocation;
}

interface EntityListeners {
  /** The classes that the container can give. */
  readonly services: readonly string[];
  readonly attachments: readonly Attachment[];
}

/** The manager makes an entity's repository from itself and the entity's name. */
function checkRepository({ name, repository, location }: ClassMetadata, reflector: Reflector): void {
  const info = repository && reflector.reflect(repository.className);
  if (info === undefined) {
    return;
  }
  const refuse = (problem: string): never => {
    throw new MappingError('invalid_mapping', `${name}: its repository class ${info.name} ${problem}`, { location });
  };
  if (!reflector.isSubtype(info, 'partita/orm#Repository')) {
    refuse(`must extend Repository from "partita/orm".`);
  }
  const [, second, ...others] = info.constructorParameters;
  if (others.some(({ optional }) => !optional) || (second !== undefined && isNamedType(second.type))) {
    refuse('needs other services, which the manager cannot give it. Remove "repositoryClass", and inject the class.');
  }
}

/** Compiles the mapping of one entity manager. A warm boot does not load it. */
export class MappingCompiler {
  constructor(
    private readonly options: Omit<CompileMappingOptions, 'reflector'>,
    private readonly reflection: ReflectorOptions,
    private readonly namingStrategy: NamingStrategyInterface,
    private readonly metadataListeners: ServiceLocator<LoadClassMetadataListenerInterface>,
    private readonly entityListeners: EntityListeners,
  ) {}

  async compile(resources: ResourceSet, onFault?: CompileMappingOptions['onFault']): Promise<CompiledMapping> {
    const reflector = new Reflector({ ...this.reflection, resources });
    const listeners: LoadClassMetadataListenerInterface[] = [];
    for (const id of this.metadataListeners.keys) {
      listeners.push(await this.metadataListeners.get(id));
    }
    listeners.push({ loadClassMetadata: (event) => this.attach(event) });
    const { namingStrategy } = this;
    const compiled = await compileMapping({
      ...this.options,
      reflector,
      resources,
      namingStrategy,
      listeners,
      onFault,
    });
    this.checkEntityListeners(compiled, reflector);
    compiled.entities.forEach((entity) => checkRepository(entity, reflector));
    return compiled;
  }

  private attach({ mapping, is }: LoadClassMetadataEvent): void {
    for (const { entity, listener, methods, location } of this.entityListeners.attachments) {
      if (is(entity)) {
        mapping.addEntityListener(listener, methods, location);
      }
    }
  }

  /** The manager makes a listener that is no service with no arguments. */
  private checkEntityListeners({ entities }: CompiledMapping, reflector: Reflector): void {
    const names = new Set(
      entities.flatMap(({ listeners }) => Object.values(listeners).flat()).map((one) => one.className),
    );
    for (const name of names.difference(new Set(this.entityListeners.services))) {
      const { constructorParameters, location } = reflector.reflect(name);
      if (constructorParameters.some(({ optional }) => !optional)) {
        throw new DoctrineError(
          'invalid_listener',
          `The entity listener ${name} has constructor arguments, so it must be a service. Add to config/services.yml:\n` +
            `    ${name}: { tags: [doctrine.orm.entity_listener] }`,
          { location },
        );
      }
    }
  }
}
