import type { LoaderInterface, TemplateSource } from './LoaderInterface.ts';

/** Asks several loaders, and takes the first answer. */
export class ChainLoader implements LoaderInterface {
  constructor(private readonly loaders: readonly LoaderInterface[]) {}

  find(name: string): TemplateSource | undefined {
    return this.loaders
      .values()
      .map((loader) => loader.find(name))
      .find(Boolean);
  }

  list(): string[] {
    return [...new Set(this.loaders.flatMap((loader) => loader.list?.() ?? []))];
  }

  explainMissing(name: string): string {
    return this.loaders.map((loader) => loader.explainMissing?.(name) ?? '').join('');
  }
}
