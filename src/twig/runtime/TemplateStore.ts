import { semantics } from '../../expression-language/index.ts';
import { didYouMean, nearestNames, formatLocation } from '../../support/index.ts';
import type { Registry } from '../extension/Registry.ts';
import type { LoaderInterface, TemplateSource } from '../loader/LoaderInterface.ts';
import { Markup } from '../Markup.ts';
import { refuse, TwigError } from '../TwigError.ts';
import { Template } from './Template.ts';
import type { TemplateDefinition } from './TemplateDefinition.ts';

/** Names can be computed from a request, and many of them can lead to one file. */
const MAX_NAMES = 10_000;

interface Entry {
  readonly template: Template;
  readonly version: string;
  epoch: number;
}

export interface StoreOptions {
  readonly loader: LoaderInterface;
  readonly autoReload: boolean;
  readonly define: (source: TemplateSource) => TemplateDefinition;
  readonly onDeprecation: (message: string) => void;
}

/** Finds, compiles and keeps the templates of an environment. */
export class TemplateStore {
  /** With auto-reload, a template is checked against its source once in each epoch. */
  epoch = 0;

  readonly #entries = new Map<string, Entry>();
  readonly #reported = new Set<string>();

  constructor(
    readonly registry: Registry,
    private readonly options: StoreOptions,
  ) {}

  /** Makes the next use of each template look at its source again. */
  refresh(): void {
    if (this.options.autoReload) {
      this.epoch++;
    }
  }

  clear(): void {
    this.#entries.clear();
  }

  find(name: string): Template | undefined {
    const known = this.#entries.get(name);
    if (known?.epoch === this.epoch) {
      return known.template;
    }
    const source = this.options.loader.find(name);
    if (source === undefined) {
      this.#entries.delete(name);
      return undefined;
    }
    const template = known?.version === source.version ? known.template : this.create(source);
    if (known === undefined && this.#entries.size >= MAX_NAMES) {
      this.#entries.delete(this.#entries.keys().next().value!);
    }
    this.#entries.set(name, { template, version: source.version, epoch: this.epoch });
    return template;
  }

  exists(name: string): boolean {
    return this.options.loader.find(name) !== undefined;
  }

  get(name: string): Template {
    return this.find(name) ?? this.failMissing([name]);
  }

  create(source: TemplateSource): Template {
    return new Template(this, source, this.options.define(source));
  }

  /** The template for a name, a template, or a list of them from which the first that exists is taken. */
  resolve(reference: unknown, ignoreMissing: boolean): Template | undefined {
    if (typeof reference === 'string') {
      return ignoreMissing ? this.find(reference) : this.get(reference);
    }
    const candidates = (Array.isArray(reference) ? reference : [reference]).filter((item) => item !== null);
    for (const candidate of candidates) {
      if (typeof candidate !== 'string' && !(candidate instanceof Template || candidate instanceof Markup)) {
        refuse(`The name of a template must be text, and is ${semantics.describe(candidate)}.`);
      }
      const template = candidate instanceof Template ? candidate : this.find(String(candidate));
      if (template !== undefined) {
        return template;
      }
    }
    return ignoreMissing ? undefined : this.failMissing(candidates.map(String));
  }

  failMissing(names: readonly string[]): never {
    const { loader } = this.options;
    const [name] = names;
    if (name === undefined) {
      refuse('The name of the template is null.');
    }
    if (names.length > 1) {
      throw new TwigError('loader', `None of these templates exists: "${names.join('", "')}".`);
    }
    // Names that share nothing but their long ending are not near.
    const stemOf = (text: string): string => text.replace(/(\.\w+)+$/, '');
    const known = [...(loader.list?.() ?? [])];
    const stems = new Set([stemOf(name), ...nearestNames(stemOf(name), known.map(stemOf))]);
    const advice =
      didYouMean(
        name,
        known.filter((other) => stems.has(stemOf(other))),
      ) + (loader.explainMissing?.(name) ?? '');
    throw new TwigError('loader', `There is no template ${JSON.stringify(name)}.${advice}`);
  }

  /** Reports a `deprecated` tag, once. */
  deprecate(template: Template, line: number, message: string): void {
    const place = formatLocation({ file: template.file ?? template.name, line });
    if (this.#reported.size < this.#reported.add(place).size) {
      this.options.onDeprecation(`${place}: ${message}`);
    }
  }
}
