import { join } from 'node:path';
import { findFile } from '../../config/index.ts';
import { type ContainerBuilder, Extension } from '../../dependency-injection/index.ts';
import { snakeCase } from '../../support/index.ts';
import { KernelError } from '../KernelError.ts';
import type { Bundle } from './Bundle.ts';
import { ResourceLocator } from './ResourceLocator.ts';

/** What a bundle adds to the container: its `services.yml`, and then its own extension if it has one. */
export class BundleExtension extends Extension {
  private constructor(
    private readonly bundleName: string,
    private readonly own: Extension | undefined,
  ) {
    super();
    this.schema = own?.schema;
    this.alias = own?.alias ?? snakeCase(bundleName.replace(/(?<=.)Bundle$/, ''));
  }

  static async of(bundle: Bundle, container: ContainerBuilder): Promise<BundleExtension> {
    const own = (await bundle.getContainerExtension()) ?? (await BundleExtension.discover(bundle.name, container));
    return new BundleExtension(bundle.name, own);
  }

  private static async discover(bundleName: string, container: ContainerBuilder): Promise<Extension | undefined> {
    const className = `${bundleName.replace(/Bundle$/, '')}Extension`;
    const base = join(ResourceLocator.of(container).getBundle(bundleName).path, 'DependencyInjection', className);
    container.resources.addFile(`${base}.ts`);
    if ((findFile(`${base}.ts`) ?? findFile(`${base}.js`)) === undefined) {
      return undefined;
    }
    const name = `${bundleName}\\DependencyInjection\\${className}`;
    const extension: unknown = Reflect.construct(await container.reflector.load(name), []);
    if (!(extension instanceof Extension)) {
      throw new KernelError('invalid_bundle', `${name} must extend Extension from "partita/dependency-injection".`);
    }
    return extension;
  }

  override async prepend(container: ContainerBuilder): Promise<void> {
    await this.own?.prepend(container);
  }

  override async load(config: unknown, container: ContainerBuilder): Promise<void> {
    // A child bundle's services add to its parent's, so only the application can replace this file.
    const locator = ResourceLocator.of(container);
    const candidates = [
      join(locator.appDir, 'Resources', this.bundleName),
      join(locator.getBundle(this.bundleName).path, 'Resources'),
    ].map((directory) => join(directory, 'config/services.yml'));
    candidates.forEach((candidate) => container.resources.addFile(candidate));
    const file = candidates.map(findFile).find(Boolean);
    if (file !== undefined) {
      await container.load(file.replaceAll('%', '%%'));
    }
    await this.own?.load(config, container);
  }
}
