import { createHash } from 'node:crypto';
import { didYouMean, setOwn } from '../../support/index.ts';
import { refuse } from '../TwigError.ts';
import type { CallableKind, TwigCallable } from './TwigCallable.ts';
import type { TwigExtensionInterface, TwigTag } from './TwigExtensionInterface.ts';
import { collectFromTwigJs } from './twigJs.ts';

/** A callable, with the text that each `*` of its name stands for. */
export interface Match {
  readonly callable: TwigCallable;
  readonly wildcards: readonly string[];
}

/** @internal Everything that the extensions of an environment add. */
export class Registry {
  readonly tags = new Map<string, TwigTag>();
  readonly globals: Record<string, unknown> = {};
  readonly constants = new Map<string, unknown>();
  readonly visitors: TwigExtensionInterface[] = [];
  readonly observers: TwigExtensionInterface[] = [];

  readonly #callables = new Map<string, TwigCallable>();
  readonly #escapers = new Map<string, (text: string) => string>();
  #signature: string | undefined;

  add(extension: TwigExtensionInterface): void {
    const callables = [
      ...(extension.getFilters?.() ?? []),
      ...(extension.getFunctions?.() ?? []),
      ...(extension.getTests?.() ?? []),
      ...(extension.extendTwigJs ? collectFromTwigJs((twig) => extension.extendTwigJs!(twig)) : []),
    ];
    callables.forEach((callable) => this.#callables.set(`${callable.kind} ${callable.name}`, callable));
    extension.getTags?.().forEach((tag) => this.tags.set(tag.name, tag));
    Object.entries(extension.getGlobals?.() ?? {}).forEach(([name, value]) => setOwn(this.globals, name, value));
    Object.entries(extension.getEscapers?.() ?? {}).forEach(([name, escaper]) => this.#escapers.set(name, escaper));
    Object.entries(extension.getConstants?.() ?? {}).forEach(([name, value]) => this.constants.set(name, value));
    if (extension.visitTemplate) {
      this.visitors.push(extension);
    }
    if (extension.observeRender) {
      this.observers.push(extension);
    }
    this.#signature = undefined;
  }

  all(kind: CallableKind): TwigCallable[] {
    return [...this.#callables.values()].filter((callable) => callable.kind === kind);
  }

  find(kind: CallableKind, name: string): Match | undefined {
    const exact = this.#callables.get(`${kind} ${name}`);
    if (exact !== undefined) {
      return { callable: exact, wildcards: [] };
    }
    for (const callable of this.all(kind).filter((candidate) => candidate.name.includes('*'))) {
      const match = new RegExp(`^${callable.name.replaceAll('*', '(.+?)')}$`).exec(name);
      if (match !== null) {
        return { callable, wildcards: match.slice(1) };
      }
    }
    return undefined;
  }

  explainUnknown(kind: CallableKind, name: string): string {
    const near = didYouMean(
      name,
      this.all(kind).map((callable) => callable.name),
    );
    const other = (['filter', 'function', 'test'] as const).find((candidate) => this.find(candidate, name));
    return `There is no ${kind} "${name}".${other ? ` There is a ${other} of that name.` : near}`;
  }

  escaper(strategy: string): (text: string) => string {
    const known = [...this.#escapers.keys()];
    return (
      this.#escapers.get(strategy) ??
      refuse(`There is no escaping strategy "${strategy}". There are: ${known.join(', ')}.`)
    );
  }

  /** Changes whenever the same template would compile to other code. */
  get signature(): string {
    this.#signature ??= createHash('sha256')
      .update(
        JSON.stringify([
          [...this.#callables].map(([key, { options, parameters }]) => [key, options, parameters]),
          [...this.tags].map(([name, tag]) => [name, String(tag.parse)]),
          this.visitors.map((extension) => String(extension.visitTemplate)),
        ]),
      )
      .digest('hex');
    return this.#signature;
  }
}
