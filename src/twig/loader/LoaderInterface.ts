/** A template that a loader has found. */
export interface TemplateSource {
  readonly name: string;
  readonly file?: string | undefined;
  /** Any text that changes when the template does. */
  readonly version: string;
  read(): string;
}

/** Finds templates by name. */
export interface LoaderInterface {
  find(name: string): TemplateSource | undefined;
  /** The names of all templates, for warm-up, linting and suggestions. */
  list?(): string[];
  /** Sentences, with a leading space, that say where a missing template was looked for. */
  explainMissing?(name: string): string;
}
