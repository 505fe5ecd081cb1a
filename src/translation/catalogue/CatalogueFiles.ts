import { type CompiledCache, ResourceSet } from '../../config/index.ts';
import { Scope, Scoped } from '../../scope/index.ts';
import { Catalogue, type CatalogueRow } from './Catalogue.ts';
import { type CatalogueFile, readCatalogueFile, toCatalogueFile } from './CatalogueFile.ts';

interface Loaded {
  locales?: readonly string[];
  readonly catalogues: Map<string, Catalogue>;
}

/** The catalogues in some folders. A locale's files are read when it is first used. */
export class CatalogueFiles {
  private readonly kept: Loaded = { catalogues: new Map() };
  private readonly keptInScope = new Scoped<Loaded>('The catalogues', { create: () => ({ catalogues: new Map() }) });

  /**
   * @param directories A message in a later folder replaces one in an earlier folder. They need not exist.
   * @param options With `cache`, files are parsed once for all processes. With `refresh`, each scope sees their changes.
   */
  constructor(
    private readonly directories: readonly string[],
    private readonly options: { readonly cache?: CompiledCache; readonly refresh?: boolean } = {},
  ) {}

  /** The locales that have a file. */
  get locales(): readonly string[] {
    return this.localesOf(this.loaded);
  }

  /** @internal Reads every catalogue, so that a mistake in any shows now. */
  warmUp(): void {
    this.locales.forEach((locale) => this.catalogueOf(locale));
  }

  /** @internal */
  catalogueOf(locale: string): Catalogue | undefined {
    const { loaded } = this;
    let catalogue = loaded.catalogues.get(locale);
    if (catalogue === undefined && this.localesOf(loaded).includes(locale)) {
      catalogue = new Catalogue(this.compiled(`catalogue-${locale}`, (resources) => this.read(locale, resources)));
      loaded.catalogues.set(locale, catalogue);
    }
    return catalogue;
  }

  /** The files of each folder, the weakest folder first. */
  private list(resources: ResourceSet): CatalogueFile[][] {
    return this.directories.map((directory) =>
      resources.addGlob('**/*', directory).flatMap((path) => toCatalogueFile(path) ?? []),
    );
  }

  private get loaded(): Loaded {
    return this.options.refresh && Scope.current ? this.keptInScope.get() : this.kept;
  }

  private localesOf(loaded: Loaded): readonly string[] {
    return (loaded.locales ??= this.compiled('locales', (resources) =>
      [...new Set(this.list(resources).flatMap((files) => files.map(({ locale }) => locale)))].sort(),
    ));
  }

  private compiled<T>(name: string, compile: (resources: ResourceSet) => T): T {
    return this.options.cache?.getSync(`translations/${name}`, compile) ?? compile(new ResourceSet());
  }

  private read(locale: string, resources: ResourceSet): CatalogueRow[] {
    const rows = this.list(resources).flatMap((files) => {
      const folder = new Catalogue();
      for (const file of files.filter((candidate) => candidate.locale === locale)) {
        resources.addFile(file.path);
        folder.add(file, readCatalogueFile(file));
      }
      return folder.rows();
    });
    return new Catalogue(rows).rows();
  }
}
