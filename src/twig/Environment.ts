import { createHash } from 'node:crypto';
import { CompiledCache } from '../config/index.ts';
import { type MaybePromise, setOwn } from '../support/index.ts';
import { COMPILER_VERSION, compileTemplate } from './compiler/TemplateCompiler.ts';
import { Unit } from './compiler/Unit.ts';
import { Registry } from './extension/Registry.ts';
import type { CallableKind, TwigCallable } from './extension/TwigCallable.ts';
import type { TwigExtensionInterface } from './extension/TwigExtensionInterface.ts';
import { createCoreExtension } from './library/createCoreExtension.ts';
import type { FormatOptions } from './library/FormatOptions.ts';
import type { LoaderInterface, TemplateSource } from './loader/LoaderInterface.ts';
import { strategyForName } from './runtime/escapers.ts';
import { createHelpers } from './runtime/helpers.ts';
import type { Template } from './runtime/Template.ts';
import type { TemplateDefinition } from './runtime/TemplateDefinition.ts';
import { TemplateStore } from './runtime/TemplateStore.ts';
import { findProblems, withForeignTags } from './syntax/lint.ts';
import type { TemplateNode } from './syntax/nodes.ts';
import { TemplateParser } from './syntax/TemplateParser.ts';
import { locate, type TemplateOrigin, TwigError } from './TwigError.ts';

export interface EnvironmentOptions extends FormatOptions {
  /** Makes a variable, key or property that does not exist an error, in place of null. */
  readonly strictVariables?: boolean | undefined;
  /** `'name'`, the default, follows the file name. Otherwise one strategy for all templates, or false. */
  readonly autoescape?: string | false | undefined;
  /** Lets `dump()` show values. Otherwise it prints nothing. */
  readonly debug?: boolean | undefined;
  /** Compiles a template again when its source has changed. */
  readonly autoReload?: boolean | undefined;
  /** Where compiled templates are kept between processes: a folder or a cache. */
  readonly cache?: string | CompiledCache | undefined;
  /** Variables of every template. */
  readonly globals?: Readonly<Record<string, unknown>> | undefined;
  /** What `constant()` and `enum()` find by name: values, enums, and classes with static properties. */
  readonly constants?: Readonly<Record<string, unknown>> | undefined;
  readonly extensions?: Iterable<TwigExtensionInterface> | undefined;
  /** Gets the message of a `deprecated` tag. By default it is a process warning. */
  readonly onDeprecation?: ((message: string) => void) | undefined;
}

/** Loads, compiles and renders Twig templates. */
export class Environment {
  readonly #registry = new Registry();
  readonly #store: TemplateStore;
  readonly #helpers: object;
  readonly #cache: CompiledCache | undefined;

  constructor(
    readonly loader: LoaderInterface,
    readonly options: EnvironmentOptions = {},
  ) {
    this.#cache = typeof options.cache === 'string' ? new CompiledCache(options.cache, false) : options.cache;
    this.#store = new TemplateStore(this.#registry, {
      loader,
      autoReload: options.autoReload ?? false,
      define: (source) => this.#define(source),
      onDeprecation: options.onDeprecation ?? ((message) => process.emitWarning(message, 'DeprecationWarning')),
    });
    this.#helpers = createHelpers(this, this.#registry, this.#store);
    const configured = { getGlobals: () => options.globals ?? {}, getConstants: () => options.constants ?? {} };
    for (const extension of [
      createCoreExtension(this, this.#registry, this.#store),
      ...(options.extensions ?? []),
      configured,
    ]) {
      this.addExtension(extension);
    }
  }

  /** The output of a template: a string, or a promise of one if it had to wait. Use `await` for both. */
  render(name: string | readonly string[], context: object = {}): MaybePromise<string> {
    return this.load(name).render(context);
  }

  /** A compiled template. Of several names, the first that exists. */
  load(name: string | readonly string[]): Template {
    this.#store.refresh();
    return this.#store.resolve(name, false)!;
  }

  /** Whether there is a template of that name. */
  exists(name: string): boolean {
    return this.#store.exists(name);
  }

  /** Compiles text as a template, and keeps nothing. The name decides the escaping and appears in errors. */
  createTemplate(code: string, name = 'string template'): Template {
    this.#store.refresh();
    return this.#store.create({ name, version: '', read: () => code });
  }

  /** Adds filters, functions, tests or tags. Templates that were loaded before are compiled again. */
  addExtension(extension: TwigExtensionInterface): this {
    this.#registry.add(extension);
    this.#store.clear();
    return this;
  }

  /** Adds a variable to every template. */
  addGlobal(name: string, value: unknown): this {
    setOwn(this.#registry.globals, name, value);
    return this;
  }

  /** The variables of every template. */
  get globals(): Readonly<Record<string, unknown>> {
    return this.#registry.globals;
  }

  /** @internal The names of all tags. */
  get tags(): string[] {
    return [...this.#registry.tags.keys()];
  }

  /** @internal All filters, functions or tests. */
  callables(kind: CallableKind): TwigCallable[] {
    return this.#registry.all(kind);
  }

  /** The tree of a template, as the extensions' visitors leave it. Go through it with `walk()`. */
  parse(code: string, origin: TemplateOrigin): TemplateNode {
    const template = this.#parseWith(this.#registry.tags, code, origin);
    this.#registry.visitors.forEach((extension) => extension.visitTemplate!(template));
    return template;
  }

  /** @internal What is wrong with a template. With `syntaxOnly`, it may name any filter, function, test and template. */
  lint(code: string, origin: TemplateOrigin, { syntaxOnly = false }: { syntaxOnly?: boolean } = {}): TwigError[] {
    try {
      const template = syntaxOnly
        ? this.#parseWith(withForeignTags(this.#registry.tags), code, origin)
        : this.parse(code, origin);
      const problems = findProblems(template, origin, syntaxOnly ? undefined : this.#store);
      if (!syntaxOnly && !problems.some((problem) => problem.code === 'syntax')) {
        this.#compile(template, origin);
      }
      return problems;
    } catch (error) {
      if (error instanceof TwigError) {
        return [error];
      }
      throw error;
    }
  }

  #parseWith(tags: Registry['tags'], code: string, origin: TemplateOrigin): TemplateNode {
    const text = code.replace(/^\uFEFF/, '').replaceAll(/\r\n?/g, '\n');
    return new TemplateParser(text, origin, this.#registry, tags).parseTemplate();
  }

  #compile(template: TemplateNode, origin: TemplateOrigin): string {
    const { autoescape = 'name', strictVariables = false } = this.options;
    const strategy = autoescape === 'name' ? strategyForName(origin.name) : autoescape;
    return compileTemplate(template, new Unit(origin, this.#registry, strictVariables), strategy);
  }

  #define(source: TemplateSource): TemplateDefinition {
    const text = source.read();
    const compile = (): string => this.#compile(this.parse(text, source), source);
    try {
      const code =
        this.#cache && source.version !== '' ? this.#cache.getSync(this.#cacheKey(source, text), compile) : compile();
      return (new Function('helpers', code) as (helpers: object) => TemplateDefinition)(this.#helpers);
    } catch (error) {
      throw error instanceof RangeError
        ? locate(new TwigError('syntax', 'The template nests too deeply. Split it.'), source, 1)
        : error;
    }
  }

  /** The key covers all that the code depends on, so an entry is never stale. */
  #cacheKey({ name, file }: TemplateSource, text: string): string {
    const { autoescape, strictVariables } = this.options;
    const inputs = [
      COMPILER_VERSION,
      this.#registry.signature,
      autoescape,
      strictVariables,
      strategyForName(name),
      file ?? name,
      text,
    ];
    return `twig/${createHash('sha256').update(JSON.stringify(inputs)).digest('hex').slice(0, 32)}`;
  }
}
