import type { ContainerBuilder, ContainerPlan, Definition } from 'partita/dependency-injection';
import type { Kernel } from 'partita/http-kernel';
import { formatLocation } from 'partita/support';
import { PlanReader, type Recipe } from './PlanReader.ts';
import { toPlainData } from './toPlainData.ts';

export interface ServiceDescription extends Partial<Recipe> {
  readonly id: string;
  readonly class: string | null;
  readonly source: string | null;
  readonly public: boolean;
  readonly shared: boolean;
  readonly lazy: boolean;
  readonly synthetic: boolean;
  readonly abstract: boolean;
  readonly autowire: boolean;
  readonly deprecated: string | null;
  readonly aliases: string[];
  readonly tags: Array<{ name: string; attributes: unknown }>;
  readonly usedBy: string[];
  /** Why it cannot be made. */
  readonly error: string | null;
}

export interface VariableDescription {
  readonly name: string;
  readonly set: boolean;
  readonly hasDefault: boolean;
  readonly expressions: string[];
  /** Services as `@id`, and parameters as `%name%`. */
  readonly usedBy: string[];
}

/** The container as its config describes it now, whatever the cache holds. It reads no value from the environment. */
export class ContainerInspection {
  readonly parameters = new Map<string, unknown>();
  private readonly recipes = new Map<string, Recipe>();
  private readonly references = new Map<string, PlanReader>();

  private constructor(
    private readonly kernel: Kernel,
    readonly builder: ContainerBuilder,
    private readonly plan: ContainerPlan,
  ) {
    const readerFor = (owner: string): PlanReader => this.references.set(owner, new PlanReader()).get(owner)!;
    for (const [id, service] of Object.entries(plan.services)) {
      this.recipes.set(id, readerFor(`@${id}`).readService(service));
    }
    for (const name of Object.keys(plan.parameters).sort()) {
      this.parameters.set(name, readerFor(`%${name}%`).read(plan.parameters[name]!));
    }
    // This compilation is never written, so the folder that it was given does not exist.
    this.parameters.set('kernel.build_dir', kernel.container.getParameter('kernel.build_dir'));
  }

  static async of(kernel: Kernel): Promise<ContainerInspection> {
    const builder = await kernel.createContainerBuilder();
    // Keeps the services that nothing uses.
    builder.options.exposePrivate = true;
    return new ContainerInspection(kernel, builder, await builder.compile());
  }

  /** The ids of all services and aliases. */
  get ids(): string[] {
    return [...this.builder.definitions.keys(), ...this.builder.aliases.keys()].sort();
  }

  get tagNames(): string[] {
    return [
      ...new Set([...this.builder.definitions.values()].flatMap(({ tags }) => tags.map(({ name }) => name))),
    ].sort();
  }

  get variables(): VariableDescription[] {
    const uses = [...this.references].flatMap(([owner, { envExpressions }]) =>
      [...envExpressions].map((expression) => ({ owner, expression, name: expression.split(':').at(-1)! })),
    );
    return [...Map.groupBy(uses, ({ name }) => name)]
      .sort(([left], [right]) => (left < right ? -1 : 1))
      .map(([name, group]) => ({
        name,
        set: Object.hasOwn(this.kernel.env, name),
        hasDefault:
          this.parameters.has(`env(${name})`) || group.every(({ expression }) => /(^|:)default:/.test(expression)),
        expressions: [...new Set(group.map(({ expression }) => `%env(${expression})%`))],
        usedBy: [...new Set(group.map(({ owner }) => owner))],
      }));
  }

  classNameOf(definition: Definition): string | null {
    try {
      return this.builder.classOf(definition)?.name ?? null;
    } catch {
      // The class cannot be read, which the definition's errors tell.
      return typeof definition.class === 'string' ? definition.class : null;
    }
  }

  /** The service with that id, or behind that alias. */
  describe(name: string): ServiceDescription {
    const { builder } = this;
    const id = builder.resolveAlias(name);
    const definition = builder.getDefinition(id);
    return {
      id,
      class: this.classNameOf(definition),
      source: definition.location === undefined ? null : formatLocation(definition.location),
      public: definition.public === true || definition.synthetic,
      shared: definition.shared !== false,
      lazy: definition.lazy === true,
      synthetic: definition.synthetic,
      abstract: definition.abstract,
      autowire: definition.autowire !== false,
      deprecated: definition.deprecated?.replaceAll('%service_id%', id) ?? null,
      aliases: Object.keys(this.plan.aliases).filter((alias) => this.plan.aliases[alias]!.target === id),
      tags: definition.tags.map(({ name, attributes }) => ({
        name,
        attributes: this.readAttributes(attributes),
      })),
      ...this.recipes.get(id),
      usedBy: [...this.recipes.keys()].filter((other) => this.references.get(`@${other}`)!.services.has(id)),
      error: definition.errors[0]?.message ?? this.plan.unusable?.[id] ?? null,
    };
  }

  private readAttributes(attributes: object): unknown {
    const given = Object.entries(attributes).filter(([, value]) => value !== undefined);
    return toPlainData(this.builder.resolveValue(Object.fromEntries(given)));
  }
}
