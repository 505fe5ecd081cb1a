import type { ContainerBuilder } from 'partita/dependency-injection';
import type { MaybePromise } from 'partita/support';
import type { z } from 'zod';

type Shape = z.ZodRawShape;
type Output<Keys extends Shape> = Keys extends Record<string, never> ? object : z.output<z.ZodObject<Keys>>;

/** A connection or an entity manager. */
export interface Member<Config> {
  readonly name: string;
  /** Its service. */
  readonly id: string;
  readonly config: Config;
  /** The options of its constructor. Any section may add to them, in any order. */
  readonly options: Record<string, unknown>;
}

/** The `doctrine` config, with the short forms for one connection and one manager spelled out. */
export interface DoctrineConfig<Dbal = object, Connection = object, Orm = object, Manager = object> {
  readonly dbal: Dbal;
  readonly orm: Orm;
  /** The default one comes first. */
  readonly connections: ReadonlyArray<Member<Connection>>;
  /** The default one comes first. */
  readonly managers: ReadonlyArray<Member<Manager> & { readonly connection: string }>;
}

/** One part of the `doctrine` config with its wiring. Each file in `sections/` exports one as its default. */
export interface Section<
  Dbal extends Shape = Shape,
  Connection extends Shape = Shape,
  Orm extends Shape = Shape,
  Manager extends Shape = Shape,
> {
  /** The keys that it adds under `dbal`, to each connection, under `orm`, and to each entity manager. */
  readonly keys: { dbal?: Dbal; connection?: Connection; orm?: Orm; manager?: Manager };
  load(
    config: DoctrineConfig<Output<Dbal>, Output<Connection>, Output<Orm>, Output<Manager>>,
    container: ContainerBuilder,
  ): MaybePromise<void>;
}

/** Infers the type of the config from the keys. */
export function defineSection<Dbal extends Shape, Connection extends Shape, Orm extends Shape, Manager extends Shape>(
  section: Section<Dbal, Connection, Orm, Manager>,
): Section<Dbal, Connection, Orm, Manager> {
  return section;
}
