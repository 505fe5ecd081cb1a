import { join } from 'node:path';
import { type CompilerPassInterface, type ContainerBuilder, ContainerError, param } from 'partita/dependency-injection';
import { ResourceLocator } from 'partita/http-kernel';

/** Lists the folders of catalogues, the weakest first: components, bundles, overrides of bundles, the application. */
export class TranslationPass implements CompilerPassInterface {
  constructor(private readonly appDirectories: readonly string[]) {}

  process(container: ContainerBuilder): void {
    const { bundles, appDir } = ResourceLocator.of(container);
    const tagged = container.findTagged('translation.directory').map(({ id, definition, attributes: { path } }) => {
      if (typeof path !== 'string') {
        const message = `The tag "translation.directory" on "${id}" needs the folder as its "path".`;
        throw new ContainerError('invalid_definition', message, { location: definition.location });
      }
      return path;
    });
    const directories = [
      ...new Set(tagged.toReversed()),
      ...bundles.map(({ path }) => join(path, 'Resources/translations')),
      ...bundles.map(({ name }) => join(appDir, 'Resources', name, 'translations')),
      ...this.appDirectories,
    ];
    container.getDefinition('translator.files').setArgument(0, directories);
    container
      .getDefinition('translator.sources')
      .setArgument(1, { appDir, bundles: param('kernel.bundles'), directories, appDirectories: this.appDirectories });
  }
}
