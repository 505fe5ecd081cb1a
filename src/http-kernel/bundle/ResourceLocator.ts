import { join, sep } from 'node:path';
import { findFile, type ResourceSet } from '../../config/index.ts';
import type { ContainerBuilder } from '../../dependency-injection/index.ts';
import { didYouMean, displayPath } from '../../support/index.ts';
import { KernelError } from '../KernelError.ts';

/** A registered bundle, as the parameter `kernel.bundles` lists it. */
export interface BundleMetadata {
  readonly name: string;
  readonly path: string;
  readonly parent?: string | undefined;
}

/** Finds bundles' files, with what the application and child bundles put in their place. */
export class ResourceLocator {
  constructor(
    readonly bundles: readonly BundleMetadata[],
    readonly appDir: string,
    private readonly resources?: ResourceSet,
  ) {}

  /** The locator for extensions and passes. The container is refreshed when an override appears. */
  static of(container: ContainerBuilder): ResourceLocator {
    return new ResourceLocator(
      container.getParameter('kernel.bundles'),
      container.getParameter('kernel.app_dir'),
      container.resources,
    );
  }

  /** A bundle by its name, with or without the `Bundle` suffix. */
  getBundle(name: string): BundleMetadata {
    const bundle =
      this.bundles.find((found) => found.name === name) ?? this.bundles.find((found) => found.name === `${name}Bundle`);
    if (bundle === undefined) {
      const names = this.bundles.map((found) => found.name);
      const hint = didYouMean(name, names) || ` Add it to registerBundles(). Registered: ${names.join(', ')}.`;
      throw new KernelError('resource_not_found', `There is no bundle ${name}.${hint}`);
    }
    return bundle;
  }

  /** A bundle's descendants, the youngest first, and then the bundle itself. */
  lineage(name: string): BundleMetadata[] {
    const bundle = this.getBundle(name);
    const child = this.bundles.find(({ parent }) => parent === bundle.name);
    return child === undefined ? [bundle] : [...this.lineage(child.name), bundle];
  }

  /**
   * Every place where `@BlogBundle/Resources/views` may be, existing or not, the winning one first:
   * `app/Resources/BlogBundle/views`, child bundles, the bundle. `@!BlogBundle/...` is only the bundle's own.
   */
  candidates(name: string): string[] {
    const [, original, bundleName, path = ''] = /^@(!?)([^/]+)(?:\/(.*))?$/s.exec(name) ?? [];
    if (bundleName === undefined || path.split(/[\\/]/).includes('..') || path.includes('\0')) {
      throw new KernelError(
        'resource_not_found',
        `"${name}" is not a resource name. Write @SomeBundle/path, without "..".`,
      );
    }
    if (original) {
      return [join(this.getBundle(bundleName).path, path)];
    }
    const lineage = this.lineage(bundleName);
    const overridable = /^Resources(?:\/|$)(.*)/s.exec(path)?.[1];
    return [
      ...(overridable === undefined
        ? []
        : lineage.map((bundle) => join(this.appDir, 'Resources', bundle.name, overridable))),
      ...lineage.map((bundle) => join(bundle.path, path)),
    ];
  }

  /** The candidates that exist, the winning one first. `.yml` and `.yaml` stand for each other. */
  locateAll(name: string): string[] {
    return this.candidates(name).flatMap((candidate) => {
      const found = findFile(candidate);
      if (found === undefined || !candidate.endsWith(sep)) {
        this.resources?.addFile(candidate);
      }
      return found ?? [];
    });
  }

  /** The winning file or folder. */
  locate(name: string): string {
    const [found] = this.locateAll(name);
    if (found === undefined) {
      const places = this.candidates(name).map(displayPath).join(', ');
      throw new KernelError('resource_not_found', `Cannot find ${name}. Looked for: ${places}.`);
    }
    return found;
  }
}
