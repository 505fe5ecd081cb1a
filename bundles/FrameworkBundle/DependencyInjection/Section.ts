import type { ContainerBuilder } from 'partita/dependency-injection';
import type { MaybePromise } from 'partita/support';
import type { z } from 'zod';

/** One part of the `framework` config with its wiring. Each file in `sections/` exports one as its default. */
export interface Section<Shape extends z.ZodRawShape = z.ZodRawShape> {
  /** The keys that it adds under `framework`. */
  readonly keys: Shape;
  load(config: z.output<z.ZodObject<Shape>>, container: ContainerBuilder): MaybePromise<void>;
}

/** Infers the type of the config from the keys. */
export function defineSection<Shape extends z.ZodRawShape>(section: Section<Shape>): Section<Shape> {
  return section;
}
