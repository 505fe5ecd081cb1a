import type { z } from 'zod';
import type { MaybePromise } from '../support/index.ts';
import type { ContainerBuilder } from './ContainerBuilder.ts';

/** Owns one top-level key of the config, and turns what is written there into services. */
export abstract class Extension<Config = unknown> {
  /** The top-level key. For a bundle it defaults to the bundle's name: `blog` for BlogBundle. */
  alias: string | undefined;

  /** What may be written under the key. Unknown keys are errors, and left-out sections get their defaults. */
  schema: z.ZodType<Config> | undefined;

  /** Runs before any `load`, to configure other extensions through `prependExtensionConfig`. */
  prepend(_container: ContainerBuilder): MaybePromise<void> {}

  /** Gets the merged and validated config. The application's own services and parameters win over these. */
  load(_config: Config, _container: ContainerBuilder): MaybePromise<void> {}
}
