import { type ClassInfo, isNamedType, type NamedType, type ParameterInfo } from '../../reflection/index.ts';
import { formatLocation } from '../../support/index.ts';
import type { ContainerBuilder } from '../ContainerBuilder.ts';
import { ContainerError } from '../ContainerError.ts';
import type { Definition } from '../Definition.ts';
import { IteratorValue, Reference } from '../values.ts';

/** The service whose parameter is being filled. */
export interface Consumer {
  readonly id: string;
  readonly definition: Definition;
  readonly className: string;
}

type TypeName = Pick<NamedType, 'key' | 'name'>;

interface Candidate {
  readonly id: string;
  readonly info: ClassInfo;
  readonly definition: Definition;
}

function listOf(ids: readonly string[]): string {
  const quoted = ids.map((id) => `"${id}"`);
  return `${quoted.slice(0, -1).join(', ')} and ${quoted.at(-1)} ${ids.length === 2 ? 'both' : 'all'}`;
}

/** Finds the service for a parameter from its declared type. */
export class Autowirer {
  private readonly byType = new Map<string, Candidate[]>();

  constructor(private readonly container: ContainerBuilder) {
    for (const [id, definition] of container.definitions) {
      const info = definition.abstract || !definition.autowirable ? undefined : this.classOf(definition);
      for (const key of info === undefined ? [] : [info.key, ...info.supertypes.keys()]) {
        const candidates = this.byType.get(key) ?? [];
        candidates.push({ id, info: info!, definition });
        this.byType.set(key, candidates);
      }
    }
  }

  /** Each type that some service has, by name, with the ids that an argument of it could get. */
  listTypes(): Map<string, string[]> {
    const types = [...this.byType].map(([key, [first]]) => ({
      key,
      name: (first!.info.supertypes.get(key) ?? first!.info).name,
    }));
    return new Map(types.map((type) => [type.name, this.idsFor(type)]));
  }

  /** The argument, or undefined when the parameter's default applies. */
  autowire(parameter: ParameterInfo, consumer: Consumer): unknown {
    const { type, optional } = parameter;
    for (const resolver of this.container.state.autowireResolvers) {
      let value: unknown;
      try {
        value = resolver(parameter, consumer);
      } catch (error) {
        throw this.error(parameter, consumer, `needs ${type.text}. ${(error as Error).message}`);
      }
      if (value !== undefined) {
        return value;
      }
    }
    if (type.kind === 'array' && isNamedType(type.element) && !optional) {
      return new IteratorValue(this.candidatesFor(type.element, consumer.id).map(({ id }) => new Reference(id)));
    }
    const id = isNamedType(type) ? this.choose(type, parameter, consumer) : undefined;
    if (id !== undefined) {
      return new Reference(id, false, parameter.location);
    }
    if (optional || type.nullable) {
      return optional || !/\bnull\b/.test(type.text) ? undefined : null;
    }
    throw this.error(parameter, consumer, this.explainMissing(parameter, consumer));
  }

  private choose(type: NamedType, parameter: ParameterInfo, consumer: Consumer): string | undefined {
    if (this.wraps(consumer.definition, type)) {
      return '.inner';
    }
    const named = `${type.name} $${parameter.name}`;
    const ids = this.isOffered(named) ? [named] : this.idsFor(type, consumer.id);
    if (ids.length > 1) {
      const problem = `needs ${type.shortName}, which ${listOf(ids)} ${type.kind === 'class' ? 'are' : 'implement'}.`;
      throw this.error(
        parameter,
        consumer,
        `${problem} Choose one in config/services.yml:\n    ${type.name}: '@${ids[0]}'`,
      );
    }
    return ids[0];
  }

  /** The services that an argument of the type could get. More than one needs an alias that chooses. */
  private idsFor(type: TypeName, consumerId?: string): string[] {
    if (this.isOffered(type.name)) {
      return [type.name];
    }
    const all = this.candidatesFor(type, consumerId);
    const exact = all.filter(({ info }) => info.key === type.key);
    const candidates = exact.length > 0 ? exact : all;
    // A class that is both found in a folder and defined under an id of its own means that definition.
    const written = new Set(candidates.filter(({ definition }) => !definition.discovered).map(({ info }) => info.key));
    return candidates
      .filter(({ info, definition }) => !definition.discovered || !written.has(info.key))
      .map(({ id }) => id);
  }

  private isOffered(id: string): boolean {
    return this.container.has(id) && !this.container.definitions.get(id)?.abstract;
  }

  /** Decorators are left out: they are reached through the service that they decorate. */
  private candidatesFor(type: TypeName, consumerId: string | undefined): Candidate[] {
    return (this.byType.get(type.key) ?? []).filter(
      ({ id, definition }) => id !== consumerId && !this.wraps(definition, type),
    );
  }

  /** Whether the definition decorates a service of that type. */
  private wraps({ decorates }: Definition, type: TypeName): boolean {
    if (decorates === undefined) {
      return false;
    }
    const target = this.container.resolveAlias(decorates.id);
    const definition = this.container.definitions.get(target);
    const info = definition && this.classOf(definition);
    return (
      target === this.container.resolveAlias(type.name) ||
      (info !== undefined && this.container.reflector.isSubtype(info, type))
    );
  }

  private explainMissing({ name, type }: ParameterInfo, { id }: Consumer): string {
    if (type.kind === 'unresolved') {
      return `needs ${type.text}, but ${type.reason}. Correct the import.`;
    }
    if (type.kind === 'interface') {
      return (
        `needs ${type.shortName}, which no service implements. Write "implements ${type.shortName}" on a service's ` +
        `class, or name a service in config/services.yml:\n    ${type.name}: '@some_service'`
      );
    }
    if (type.kind === 'class') {
      return `needs ${type.shortName}, and no service is one. Register it in config/services.yml:\n    ${type.name}: ~`;
    }
    const problem =
      type.kind === 'unknown'
        ? 'has no class or interface as its type'
        : `is of type ${type.text}, which names no service`;
    return `${problem}. Give it a value in config/services.yml:\n    ${id}:\n        arguments: { ${name ? `$${name}` : '0'}: ... }`;
  }

  private error(parameter: ParameterInfo, consumer: Consumer, problem: string): ContainerError {
    const { location } = parameter;
    const service = consumer.id === consumer.className ? '' : ` for the service "${consumer.id}"`;
    const message = `Cannot autowire ${consumer.className} (${formatLocation(location)})${service}: argument "${parameter.name}" ${problem}`;
    return new ContainerError('cannot_autowire', message, { location });
  }

  private classOf(definition: Definition): ClassInfo | undefined {
    try {
      return this.container.classOf(definition);
    } catch {
      // The definition reports this itself, if it is needed.
      return undefined;
    }
  }
}
