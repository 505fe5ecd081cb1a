import { snakeCase } from 'partita/support';
import { FilesystemLoader } from 'partita/twig';

const COLON_NAME = /^(!?\w*):([^:]*):([^:]+)$/;

/** Also knows `BlogBundle:Post:show.html.twig`, `::base.html.twig` and `@BlogBundle/...`. */
export class BundleLoader extends FilesystemLoader {
  /** The folder of `BlogBundle:BlogPost:show.html.twig` may be `BlogPost` or `blog_post`. */
  override candidates(name: string): string[] {
    const [, bundle, folder = '', file] = COLON_NAME.exec(name) ?? [];
    const lowerCase = snakeCase(folder);
    const files = super.candidates(name);
    if (lowerCase === folder) {
      return files;
    }
    const twins = super.candidates(`${bundle}:${lowerCase}:${file}`);
    return files.flatMap((candidate, index) => [candidate, twins[index]!]);
  }

  protected override split(name: string): [namespace: string, path: string] {
    const [, bundle, folder, file] = COLON_NAME.exec(name) ?? [];
    const [namespace, path] = bundle === undefined ? super.split(name) : [bundle, `${folder}/${file}`];
    return this.paths.has(namespace)
      ? [namespace, path]
      : [namespace.replace(/(?<=\w)Bundle$/, ''), path.replace(/^Resources\/views\//, '')];
  }
}
