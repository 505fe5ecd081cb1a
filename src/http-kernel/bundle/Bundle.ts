import type { Container, ContainerBuilder, Extension } from '../../dependency-injection/index.ts';
import type { MaybePromise } from '../../support/index.ts';

/**
 * A reusable part of an application. The folder of its class is the root of its class names, and from there
 * `Resources/config/services.yml` and `DependencyInjection/<Name>Extension.ts` are loaded when they exist.
 */
export abstract class Bundle {
  /** The name in `@BlogBundle/...` and `BlogBundle\...`. */
  get name(): string {
    return this.constructor.name;
  }

  /** The name of a bundle whose controllers and resources this one overrides. */
  getParent(): string | undefined {
    return undefined;
  }

  /** Bundles that load and boot before this one. A class is registered if it is missing; a missing name is an error. */
  getDependencies(): ReadonlyArray<string | (new () => Bundle)> {
    return [];
  }

  /** The extension, when it is not at the usual place. Import it here, so that a warm boot does not load it. */
  getContainerExtension(): MaybePromise<Extension | undefined> {
    return undefined;
  }

  /** Runs when the container is compiled, before any config is loaded: the place to add compiler passes. */
  build(_container: ContainerBuilder): MaybePromise<void> {}

  /** Runs on every boot. */
  boot(_container: Container): MaybePromise<void> {}

  /** Runs before the first request is served. Commands never reach it, so it can demand what only a server needs. */
  beforeServing(_container: Container): MaybePromise<void> {}

  /** Runs on shutdown, in the reverse order of `boot` and before services are disposed. */
  shutdown(_container: Container): MaybePromise<void> {}
}
