import { hasEnvPlaceholder, ResourceSet } from '../config/index.ts';
import {
  type Attribute,
  type AttributeUse,
  type Class,
  type ClassInfo,
  type ParameterInfo,
  Reflector,
} from '../reflection/index.ts';
import { didYouMean, type MaybePromise, PartitaError, type SourceLocation } from '../support/index.ts';
import { findTagUses } from './compiler/findTagUses.ts';
import { ContainerError } from './ContainerError.ts';
import { Definition, type TagAttributes } from './Definition.ts';
import type { Extension } from './Extension.ts';
import { ParameterBag } from './ParameterBag.ts';
import type { ContainerPlan } from './runtime/ContainerPlan.ts';
import { ParameterText, type ServiceId } from './values.ts';

export interface ContainerBuilderOptions {
  /** Where relative files and `package#Export` names are found. The default is the working directory. */
  projectDir?: string;
  /** The folder behind each start of a class name: `{ App: 'app' }`. */
  roots?: Readonly<Record<string, string>>;
  /** Chooses the `when@<environment>` sections. */
  environment?: string;
  /** Also reports what is missing for services that are written out but used by nothing. */
  strict?: boolean;
  /** Keeps private services and lets them be fetched and replaced, as tests need. */
  exposePrivate?: boolean;
  /** Finds imports that start with `@`. */
  locateResource?: (name: string) => string;
}

/** Changes definitions after all config is loaded and tags are in place, and before autowiring. */
export interface CompilerPassInterface {
  process(container: ContainerBuilder): MaybePromise<void>;
}

/** Gives the argument for a parameter, or undefined to leave it to the usual rules. It may throw to forbid a type. */
export type AutowireResolver = (parameter: ParameterInfo, consumer: { id: string; definition: Definition }) => unknown;

export interface TaggedService {
  readonly id: string;
  readonly definition: Definition;
  readonly attributes: TagAttributes;
}

export interface Alias {
  readonly target: string;
  public: boolean;
  location?: SourceLocation | undefined;
  deprecated?: string | undefined;
}

type AttributeConfigurator<Value> = (definition: Definition, use: AttributeUse<Value>, info: ClassInfo) => void;

/** Whether an id has the form of a class name. */
export function isClassName(id: string): boolean {
  return /[\\#]/.test(id);
}

/** Collects definitions, parameters and config, and compiles them into a plan that a `Container` runs. */
export class ContainerBuilder {
  readonly definitions = new Map<string, Definition>();
  readonly aliases = new Map<string, Alias>();
  readonly extensions = new Map<string, Extension>();
  /** @internal Each extension's merged and validated config, once it has loaded. */
  readonly processedConfigs = new Map<string, unknown>();
  /** What the container is compiled from. Add every file that an extension or pass reads. */
  readonly resources = new ResourceSet();
  readonly reflector: Reflector;
  readonly projectDir: string;

  /** @internal */
  readonly state = {
    parameters: new ParameterBag(),
    extensionConfigs: new Map<string, Array<{ config: unknown; location?: SourceLocation | undefined }>>(),
    passes: [] as Array<{ pass: CompilerPassInterface; priority: number }>,
    templates: [] as Array<{ type: string | Class; template: Definition; file?: string }>,
    attributeConfigurators: new Map<Attribute<unknown>, Array<AttributeConfigurator<never>>>(),
    autowireResolvers: [] as AutowireResolver[],
    /** The tags that a pass or a collection has looked for. */
    soughtTags: new Set<string>(),
  };

  private readonly adviceById = new Map<string, string>();
  private readonly canonicalIds = new Map<ServiceId, string>();

  constructor(readonly options: ContainerBuilderOptions = {}) {
    this.projectDir = options.projectDir ?? process.cwd();
    this.reflector = new Reflector({ projectDir: this.projectDir, roots: options.roots, resources: this.resources });
  }

  /** Loads a YAML or TypeScript config file, or all that a glob matches. */
  async load(resource: string): Promise<void> {
    const { ConfigLoader } = await import('./loader/ConfigLoader.ts');
    await new ConfigLoader(this).import({ resource }, this.projectDir);
  }

  /** Defines a service, replacing any of that id. With a class alone, the id is the class's name. */
  register(id: ServiceId, target?: string | Class): Definition {
    return this.setDefinition(id, new Definition(target ?? (typeof id === 'function' ? id : undefined)));
  }

  setDefinition(id: ServiceId, definition: Definition): Definition {
    const key = this.idOf(id);
    if (definition.parent === undefined && isClassName(key)) {
      definition.class ??= key;
    }
    this.aliases.delete(key);
    this.definitions.set(key, definition);
    return definition;
  }

  /** Makes `alias` another name for a service. An alias named after a class or interface decides autowiring. */
  setAlias(alias: ServiceId, target: ServiceId, options: { public?: boolean } = {}): Alias {
    const key = this.idOf(alias);
    const entry = { target: this.idOf(target), public: options.public ?? false };
    this.definitions.delete(key);
    this.aliases.set(key, entry);
    return entry;
  }

  /** Whether there is a definition or an alias with that id. */
  has(id: ServiceId): boolean {
    return this.definitions.has(this.idOf(id)) || this.aliases.has(this.idOf(id));
  }

  /** The definition with that id, following aliases. */
  getDefinition(id: ServiceId): Definition {
    const key = this.resolveAlias(id);
    const definition = this.definitions.get(key);
    if (definition === undefined) {
      throw new ContainerError('service_not_found', `There is no service "${key}".${this.suggest(key)}`);
    }
    return definition;
  }

  /** Removes a definition or an alias. */
  remove(id: ServiceId): void {
    this.definitions.delete(this.idOf(id));
    this.aliases.delete(this.idOf(id));
  }

  /** The id at the end of a chain of aliases. */
  resolveAlias(id: ServiceId): string {
    const path = [this.idOf(id)];
    for (let alias = this.aliases.get(path[0]!); alias !== undefined; alias = this.aliases.get(alias.target)) {
      if (path.includes(alias.target)) {
        const message = `Aliases refer to each other in a circle: ${[...path, alias.target].join(' -> ')}. Point one at a service.`;
        throw new ContainerError('circular_service', message, { location: alias.location });
      }
      path.push(alias.target);
    }
    return path.at(-1)!;
  }

  /** The one spelling of an id: a class, and any name for it, become the class's own name. */
  idOf(id: ServiceId): string {
    if (typeof id === 'string' && !isClassName(id)) {
      return id;
    }
    let canonical = this.canonicalIds.get(id);
    if (canonical === undefined) {
      canonical =
        typeof id === 'function'
          ? this.reflector.reflect(id).name
          : id.replace(/^\S+/, (name) => this.reflector.find(name)?.name ?? name);
      this.canonicalIds.set(id, canonical);
    }
    return canonical;
  }

  /** The class of a service as its source declares it, or undefined when its definition names none. */
  classOf(service: ServiceId | Definition): ClassInfo | undefined {
    const seen = new Set<Definition>();
    let definition = service instanceof Definition ? service : this.getDefinition(service);
    while (definition.class === undefined && definition.parent !== undefined && !seen.has(definition)) {
      seen.add(definition);
      definition = this.getDefinition(definition.parent);
    }
    const { class: target, location } = definition;
    if (typeof target !== 'string') {
      return target && this.reflector.reflect(target);
    }
    const name = String(this.resolveValue(new ParameterText(target, location)));
    if (hasEnvPlaceholder(name)) {
      const message = `The class "${target}" cannot come from the environment, since it is read when the cache is built. Choose it under "when@<env>".`;
      throw new ContainerError('invalid_definition', message, { location });
    }
    try {
      return this.reflector.reflect(name);
    } catch (error) {
      const isUnplaced = error instanceof PartitaError && error.location === undefined && location !== undefined;
      throw isUnplaced ? new ContainerError('invalid_definition', error.message, { location, cause: error }) : error;
    }
  }

  /** Every use of a tag, highest `priority` first and then in the order of definition. */
  findTagged(tag: string): TaggedService[] {
    return findTagUses(this, tag).sort(
      (left, right) => Number(right.attributes.priority ?? 0) - Number(left.attributes.priority ?? 0),
    );
  }

  /** Sets a parameter. Strings are literal; use `param()` for text that refers to other parameters. */
  setParameter(name: string, value: unknown): void {
    this.state.parameters.values.set(name, value);
  }

  hasParameter(name: string): boolean {
    return this.state.parameters.values.has(name);
  }

  /** A parameter's resolved value. What comes from the environment is a placeholder until run time. */
  getParameter<T = unknown>(name: string): T {
    return this.state.parameters.get(name) as T;
  }

  /** Resolves every `param()` in a value. */
  resolveValue(value: unknown): unknown {
    return this.state.parameters.resolve(value, false);
  }

  /** Adds a pass. A higher priority runs earlier. */
  addCompilerPass(pass: CompilerPassInterface | CompilerPassInterface['process'], priority = 0): void {
    this.state.passes.push({ pass: typeof pass === 'function' ? { process: pass } : pass, priority });
  }

  /** Returns a definition whose tags, calls and flags go to every service that is, extends or implements `type`. */
  registerForAutoconfiguration(type: string | Class): Definition {
    const template = new Definition();
    this.state.templates.push({ type, template });
    return template;
  }

  /** Calls `configure` for each use of a decorator in a service's class. */
  registerAttributeForAutoconfiguration<Value>(
    attribute: Attribute<Value>,
    configure: AttributeConfigurator<Value>,
  ): void {
    const { attributeConfigurators } = this.state;
    attributeConfigurators.set(attribute, [...(attributeConfigurators.get(attribute) ?? []), configure]);
  }

  /** Teaches autowiring a type that no alias can name, such as `Repository<Post>`. */
  addAutowireResolver(resolver: AutowireResolver): void {
    this.state.autowireResolvers.push(resolver);
  }

  /** @internal Each type that some service has, with the ids that autowiring would choose from. */
  async listAutowiringTypes(): Promise<Map<string, string[]>> {
    const { Autowirer } = await import('./compiler/Autowirer.ts');
    return new Autowirer(this).listTypes();
  }

  /** Says what to use in place of a service that does not exist, wherever its id is asked for. */
  explainMissingService(id: string, advice: string): void {
    this.adviceById.set(id, advice);
  }

  /** Gives an extension its top-level key. Register extensions before loading config. */
  registerExtension(extension: Extension): void {
    const { alias } = extension;
    if (alias === undefined || this.extensions.has(alias)) {
      const problem = alias === undefined ? 'has no alias' : `has the alias "${alias}", which is taken`;
      throw new ContainerError('invalid_definition', `An extension ${problem}. Set its "alias" to a key of its own.`);
    }
    this.extensions.set(alias, extension);
  }

  /** The config written for an extension so far, one item per file, neither merged nor validated. */
  getExtensionConfig(alias: string): unknown[] {
    return this.configsOf(alias).map(({ config }) => config);
  }

  /** Configures an extension as a config file would, winning over what was loaded before. */
  loadFromExtension(alias: string, config: unknown, location?: SourceLocation): void {
    this.configsOf(alias).push({ config, location });
  }

  /** Configures an extension before all files, so that the application can still override it. */
  prependExtensionConfig(alias: string, config: unknown): void {
    this.configsOf(alias).unshift({ config });
  }

  /** Loads the extensions, runs the passes, checks the result and returns it as JSON data. */
  async compile(): Promise<ContainerPlan> {
    return (await import('./compiler/compile.ts')).compile(this);
  }

  /** @internal */
  suggest(id: string): string {
    const advice = this.adviceById.get(id);
    return advice === undefined ? didYouMean(id, [...this.definitions.keys(), ...this.aliases.keys()]) : ` ${advice}`;
  }

  private configsOf(alias: string): Array<{ config: unknown; location?: SourceLocation | undefined }> {
    if (!this.extensions.has(alias)) {
      const hint =
        didYouMean(alias, this.extensions.keys()) || ' Register its bundle, or check container.extensions.has() first.';
      throw new ContainerError('invalid_definition', `No extension has the key "${alias}".${hint}`);
    }
    const configs = this.state.extensionConfigs.get(alias) ?? [];
    this.state.extensionConfigs.set(alias, configs);
    return configs;
  }
}
