import { dirname, join } from 'node:path';
import { CompiledCache } from '../../config/index.ts';
import { ContainerBuilder, param, taggedLocator } from '../../dependency-injection/index.ts';
import { type Class, Reflector } from '../../reflection/index.ts';
import type { Bundle } from '../bundle/Bundle.ts';
import { BundleExtension } from '../bundle/BundleExtension.ts';
import { type BundleMetadata, ResourceLocator } from '../bundle/ResourceLocator.ts';
import { KernelError } from '../KernelError.ts';
import { CacheWarmers } from './CacheWarmers.ts';

/** What a builder needs to know of the kernel. */
export interface KernelFacts {
  readonly environment: string;
  readonly debug: boolean;
  readonly projectDir: string;
  readonly appDir: string;
  readonly cacheDir: string;
  readonly logDir: string;
  readonly varDir: string;
  readonly bundles: readonly Bundle[];
  classRoots(): Record<string, string>;
}

function metadataOf(bundle: Bundle): BundleMetadata & { file: string } {
  const file = Reflector.fileOf(bundle.constructor as Class);
  if (file === undefined) {
    throw new KernelError('invalid_bundle', `Cannot find the folder of ${bundle.name}. Declare its class in a file.`);
  }
  return { name: bundle.name, path: dirname(file), parent: bundle.getParent(), file };
}

function registerKernelServices(container: ContainerBuilder): void {
  Object.assign(container.register('kernel', `${join(import.meta.dirname, '../Kernel.ts')}#Kernel`), {
    synthetic: true,
  });
  container
    .register('kernel.resource_locator', ResourceLocator)
    .setArguments([param('kernel.bundles'), param('kernel.app_dir')])
    .setPublic();
  container
    .register('kernel.compiled_cache', CompiledCache)
    .setArguments([param('kernel.build_dir'), param('kernel.debug')]);
  container
    .register('kernel.reflector', Reflector)
    .setArguments([{ projectDir: param('kernel.project_dir'), roots: param('kernel.class_roots') }]);
  container
    .registerForAutoconfiguration(`${join(import.meta.dirname, '../CacheWarmerInterface.ts')}#CacheWarmerInterface`)
    .addTag('kernel.cache_warmer');
  container.addCompilerPass(() => {
    const required = container
      .findTagged('kernel.cache_warmer')
      .filter(({ attributes }) => attributes.required === true);
    container
      .register('kernel.cache_warmers', CacheWarmers)
      .setArguments([taggedLocator('kernel.cache_warmer'), required.map(({ id }) => id)])
      .setPublic();
  }, -1000);
}

/** A builder with the kernel's parameters and services, and every bundle's extension and passes. */
export async function createContainerBuilder(kernel: KernelFacts, buildDir: string): Promise<ContainerBuilder> {
  const located = kernel.bundles.map(metadataOf);
  const bundles = located.map(({ name, path, parent }) => ({ name, path, parent }));
  const container: ContainerBuilder = new ContainerBuilder({
    projectDir: kernel.projectDir,
    roots: { ...Object.fromEntries(bundles.map(({ name, path }) => [name, path])), ...kernel.classRoots() },
    environment: kernel.environment,
    strict: true,
    exposePrivate: kernel.environment === 'test',
    locateResource: (name) => ResourceLocator.of(container).locate(name),
  });
  const sources = [Reflector.fileOf(kernel.constructor as Class), ...located.map(({ file }) => file)];
  sources.forEach((file) => file !== undefined && container.resources.addFile(file));
  container.resources.addFile(join(kernel.projectDir, 'package-lock.json'));

  const parameters = {
    environment: kernel.environment,
    debug: kernel.debug,
    project_dir: kernel.projectDir,
    app_dir: kernel.appDir,
    var_dir: kernel.varDir,
    cache_dir: kernel.cacheDir,
    build_dir: buildDir,
    logs_dir: kernel.logDir,
    bundles,
    class_roots: Object.fromEntries(container.reflector.roots),
  };
  Object.entries(parameters).forEach(([name, value]) => container.setParameter(`kernel.${name}`, value));
  registerKernelServices(container);
  for (const bundle of kernel.bundles) {
    container.registerExtension(await BundleExtension.of(bundle, container));
    await bundle.build(container);
  }
  return container;
}
