import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { findFiles, readText } from 'partita/config';
import { ConsoleError } from 'partita/console';
import { type BundleMetadata, ResourceLocator } from 'partita/http-kernel';
import { CatalogueFolder, type MessageExtractorInterface, type UsedMessage } from 'partita/translation';

/** What the translation commands share on their command lines. */
export const SOURCE_ARGUMENTS = {
  locale: { required: true, description: 'Such as fr or pt_BR' },
  bundle: { description: 'A bundle to work on, in place of the application' },
} as const;

export const SOURCE_OPTIONS = {
  domain: { description: 'Only this domain' },
  source: { list: true, description: 'A further folder of templates or code' },
} as const;

interface Layout {
  readonly appDir: string;
  readonly bundles: readonly BundleMetadata[];
  /** Every folder of catalogues, the weakest first. */
  readonly directories: readonly string[];
  /** Those of them that are the application's own. The last gets new messages. */
  readonly appDirectories: readonly string[];
}

/** The application or one bundle: the messages that its sources use, and its catalogues beside those of all others. */
export interface TranslationUnit {
  readonly used: UsedMessage[];
  readonly own: CatalogueFolder[];
  readonly others: CatalogueFolder[];
}

export class TranslationSources {
  constructor(
    private readonly extractors: readonly MessageExtractorInterface[],
    private readonly layout: Layout,
  ) {}

  async read(bundleName: string | undefined, moreSources: readonly string[]): Promise<TranslationUnit> {
    const { appDir, bundles, directories, appDirectories } = this.layout;
    const bundle = bundleName === undefined ? undefined : new ResourceLocator(bundles, appDir).getBundle(bundleName);
    const absent = moreSources.find((path) => !existsSync(path));
    if (absent !== undefined) {
      throw new ConsoleError('invalid_input', `There is no file or folder "${absent}".`);
    }
    const own = bundle ? [join(bundle.path, 'Resources/translations')] : appDirectories;
    return {
      used: await this.extract([bundle?.path ?? appDir, ...moreSources.map((path) => resolve(path))]),
      own: own.map((directory) => new CatalogueFolder(directory)),
      others: directories
        .filter((directory) => !own.includes(directory))
        .map((directory) => new CatalogueFolder(directory)),
    };
  }

  private async extract(roots: readonly string[]): Promise<UsedMessage[]> {
    const found: UsedMessage[][] = [];
    for (const file of new Set(roots.flatMap((root) => findFiles(root, root)))) {
      for (const extractor of this.extractors.filter((candidate) => candidate.supports(file))) {
        found.push(await extractor.extract(readText(file), file));
      }
    }
    return found
      .flat()
      .filter(({ id }) => id !== '')
      .map((message) => ({ ...message, domain: message.domain?.replace(/\+intl-icu$/, '') }));
  }
}

/** Tells messages apart in a set. */
export function keyOf({ domain, id }: { domain: string | undefined; id: string }): string {
  return JSON.stringify([domain, id]);
}
