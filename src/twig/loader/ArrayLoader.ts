import type { LoaderInterface, TemplateSource } from './LoaderInterface.ts';

/** Templates held in memory, by name. */
export class ArrayLoader implements LoaderInterface {
  readonly #templates: Map<string, string>;

  constructor(templates: Readonly<Record<string, string>> = {}) {
    this.#templates = new Map(Object.entries(templates));
  }

  /** Adds or replaces a template. A replacement takes effect in an environment with `autoReload`. */
  set(name: string, code: string): void {
    this.#templates.set(name, code);
  }

  find(name: string): TemplateSource | undefined {
    const code = this.#templates.get(name);
    return code === undefined ? undefined : { name, version: code, read: () => code };
  }

  list(): string[] {
    return [...this.#templates.keys()];
  }
}
