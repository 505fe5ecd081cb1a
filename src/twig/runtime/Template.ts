import { semantics } from '../../expression-language/index.ts';
import { didYouMean, type MaybePromise, setOwn } from '../../support/index.ts';
import type { RenderSubject } from '../extension/TwigExtensionInterface.ts';
import { locate, refuse, type TemplateOrigin, TwigError } from '../TwigError.ts';
import type { Block, Blocks, Context, Run, TemplateDefinition } from './TemplateDefinition.ts';
import type { TemplateStore } from './TemplateStore.ts';
import { drive, type Task } from './waiting.ts';

const NO_BLOCKS: Blocks = new Map();

/** A template's blocks together with those that it takes with `use`. */
interface Linked {
  readonly epoch: number;
  readonly traits: Blocks;
  readonly blocks: Blocks;
  readonly merged: WeakMap<Blocks, Blocks>;
}

/** A compiled template, from `Environment.load()`. Any number of renders can run on it at once. */
export class Template {
  readonly name: string;
  /** The file that it was read from, if any. */
  readonly file: string | undefined;
  /** @internal */
  readonly embedded: readonly Template[];

  readonly #store: TemplateStore;
  readonly #definition: TemplateDefinition;
  #linked: Linked | undefined;

  /** @internal */
  constructor(store: TemplateStore, origin: TemplateOrigin, definition: TemplateDefinition) {
    this.name = origin.name;
    this.file = origin.file;
    this.embedded = definition.embedded.map((inner) => new Template(store, origin, inner));
    this.#store = store;
    this.#definition = definition;
  }

  /** The output: a string, or a promise of one if the template had to wait. */
  render(context: object = {}): MaybePromise<string> {
    return drive(this.display(this.#withGlobals(context), undefined, {}, 0));
  }

  /** The output of one block. `blocks` take the place of the template's own, also where the block calls others. */
  renderBlock(name: string, context: object = {}, blocks?: Blocks): MaybePromise<string> {
    const task = this.displayBlock(name, this.#withGlobals(context), this.#merge(blocks), {}, 0);
    return drive(this.#observed(task, name));
  }

  /** The blocks of the template, its parents and what they `use`. The context decides a computed parent. */
  getBlocks(context: object = {}): MaybePromise<Blocks> {
    return drive(this.#allBlocks(this.#withGlobals(context), {}));
  }

  /** Whether `getBlocks()` has the block. */
  hasBlock(name: string, context: object = {}): MaybePromise<boolean> {
    return drive(this.knowsBlock(name, this.#withGlobals(context), undefined, {}));
  }

  /** @internal */
  display(context: Context, blocks: Blocks | undefined, run: Run, depth: number): Task<string> {
    return this.#observed(this.#definition.body(this, context, this.#merge(blocks), run, depth));
  }

  /** @internal */
  displayBlock(name: string, context: Context, given: Blocks | undefined, run: Run, depth: number): Task<string> {
    const blocks = given ?? this.#link().blocks;
    const block = blocks.get(name) ?? this.#link().blocks.get(name);
    return block === undefined
      ? this.#displayInherited(name, context, blocks, run, depth)
      : block.render(block.template, context, blocks, run, depth);
  }

  /** @internal */
  displayParentBlock(name: string, context: Context, blocks: Blocks, run: Run, depth: number): Task<string> {
    const block = this.#link().traits.get(name);
    return block === undefined
      ? this.#displayInherited(name, context, blocks, run, depth)
      : block.render(block.template, context, blocks, run, depth);
  }

  /** @internal */
  *knowsBlock(name: string, context: Context, blocks: Blocks | undefined, run: Run): Task<boolean> {
    if (blocks?.has(name) || this.#link().blocks.has(name)) {
      return true;
    }
    return (yield* this.#ancestors(context, run)).some((template) => template.#link().blocks.has(name));
  }

  /** @internal */
  hasMacro(name: string): boolean {
    return this.#macroOwner(name) !== undefined;
  }

  /** @internal */
  callMacro(name: string, values: unknown[], named: Array<[string, unknown]>, run: Run, depth: number): Task<unknown> {
    const owner = this.#macroOwner(name);
    if (owner === undefined) {
      const names = this.#definition.macros.map(([known]) => known);
      refuse(`There is no macro "${name}" in "${this.name}".${didYouMean(name, names)}`);
    }
    const [, parameters, render] = owner.#definition.macros.findLast(([known]) => known === name)!;
    const context = { ...this.#store.registry.globals };
    parameters.forEach((parameter, index) => setOwn(context, parameter, values[index]));
    const rest = values.slice(parameters.length);
    const extra = named.filter(([key]) => !parameters.includes(key));
    for (const [key, value] of named.filter((entry) => !extra.includes(entry))) {
      if (parameters.indexOf(key) < values.length) {
        refuse(`In the call of the macro "${name}", the argument "${key}" is given twice.`);
      }
      setOwn(context, key, value);
    }
    context.varargs = extra.length === 0 ? rest : semantics.tableFrom([...rest.entries(), ...extra]);
    return render(owner, context, NO_BLOCKS, run, depth);
  }

  #withGlobals(context: object): Context {
    return { ...this.#store.registry.globals, ...context };
  }

  #observed(task: Task<string>, block?: string): Task<string> {
    if (this.#store.registry.observers.length === 0) {
      return task;
    }
    return this.#observe(task, block === undefined ? { template: this.name } : { template: this.name, block });
  }

  *#observe(task: Task<string>, subject: RenderSubject): Task<string> {
    const endings = this.#store.registry.observers.map((observer) => observer.observeRender!(subject));
    try {
      return yield* task;
    } finally {
      endings.reverse().forEach((end) => end?.());
    }
  }

  *#displayInherited(name: string, context: Context, blocks: Blocks, run: Run, depth: number): Task<string> {
    let merged = this.#merge(blocks);
    for (const ancestor of yield* this.#ancestors(context, run)) {
      const block = ancestor.#link().blocks.get(name);
      if (block !== undefined) {
        return yield* block.render(block.template, context, merged, run, depth);
      }
      merged = ancestor.#merge(merged);
    }
    const where = merged.has(name) ? `in what "${this.name}" extends or uses` : `in "${this.name}"`;
    return refuse(`There is no block "${name}" ${where}.${didYouMean(name, merged.keys())}`);
  }

  *#allBlocks(context: Context, run: Run): Task<Blocks> {
    const ancestors = yield* this.#ancestors(context, run);
    return ancestors.reduce((blocks, ancestor) => ancestor.#merge(blocks), this.#link().blocks);
  }

  *#ancestors(context: Context, run: Run): Task<Template[]> {
    const line: Template[] = [this];
    for (;;) {
      const child = line.at(-1)!;
      const { parent } = child.#definition;
      const next =
        typeof parent === 'function' ? yield* parent(child, context, NO_BLOCKS, run, 0) : child.#fixedParent();
      if (next === undefined) {
        return line.slice(1);
      }
      if (line.includes(next)) {
        refuse(`Templates extend each other in a circle: ${[...line, next].map(({ name }) => name).join(' > ')}.`);
      }
      line.push(next);
    }
  }

  #fixedParent(): Template | undefined {
    const { parent } = this.#definition;
    return typeof parent === 'object' ? this.#at(parent[1], () => this.#store.get(parent[0])) : undefined;
  }

  #macroOwner(name: string, visited: readonly Template[] = []): Template | undefined {
    if (this.#definition.macros.some(([known]) => known === name)) {
      return this;
    }
    const parent = this.#fixedParent();
    return parent && !visited.includes(parent) ? parent.#macroOwner(name, [...visited, this]) : undefined;
  }

  /** This template's blocks, overridden by the given ones. */
  #merge(overrides: Blocks | undefined): Blocks {
    const { blocks, merged } = this.#link();
    if (overrides === undefined || blocks.size === 0) {
      return overrides ?? blocks;
    }
    return merged.get(overrides) ?? merged.set(overrides, new Map([...blocks, ...overrides])).get(overrides)!;
  }

  #link(users: readonly Template[] = []): Linked {
    const { epoch } = this.#store;
    const { uses, blocks } = this.#definition;
    if (this.#linked !== undefined && (uses.length === 0 || this.#linked.epoch === epoch)) {
      return this.#linked;
    }
    const traits = new Map(
      uses.flatMap(([name, aliases, line]) => this.#at(line, () => this.#use(name, aliases, users))),
    );
    const own = blocks.map(([name, render]) => [name, { template: this, render }] as const);
    this.#linked = { epoch, traits, blocks: new Map([...traits, ...own]), merged: new WeakMap() };
    return this.#linked;
  }

  #use(
    name: string,
    aliases: ReadonlyArray<readonly [string, string]>,
    users: readonly Template[],
  ): Array<[string, Block]> {
    const trait = this.#store.get(name);
    if (trait === this || users.includes(trait)) {
      refuse(`Templates use each other in a circle: ${[...users, this, trait].map((user) => user.name).join(' > ')}.`);
    }
    if (!trait.#definition.isUsable) {
      refuse(`"${name}" cannot be used: it may hold only blocks and "use" tags.`);
    }
    const { blocks } = trait.#link([...users, this]);
    const renamed = aliases.map(([original, alias]): [string, Block] => [
      alias,
      blocks.get(original) ??
        refuse(`There is no block "${original}" in "${name}".${didYouMean(original, blocks.keys())}`),
    ]);
    return [...[...blocks].filter(([known]) => !aliases.some(([original]) => original === known)), ...renamed];
  }

  #at<T>(line: number, action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw error instanceof TwigError ? locate(error, this, line) : error;
    }
  }
}
