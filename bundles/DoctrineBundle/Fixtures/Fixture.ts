import type { EntityName } from 'partita/mapping';
import type { EntityManager } from 'partita/orm';
import type { MaybePromise } from 'partita/support';
import { References } from './References.ts';

export type FixtureClass = abstract new (...parameters: never[]) => Fixture;

/** Sample data. A service that extends it is loaded by `doctrine:fixtures:load`. */
export abstract class Fixture {
  /** The names by which `--group` selects it, beside that of its class. */
  readonly groups: readonly string[] = [];
  /** The entity manager that it is for. By default, the default one. */
  readonly entityManager?: string;

  /** Persists entities. They are flushed when it returns. */
  abstract load(manager: EntityManager): MaybePromise<void>;

  /** The fixtures that load before it. */
  getDependencies(): readonly FixtureClass[] {
    return [];
  }

  /** Keeps an entity for later fixtures, under a name that must be free. */
  protected addReference(name: string, entity: object): void {
    References.current.add(name, entity);
  }

  /** Like `addReference`, but it replaces an entity of that name. */
  protected setReference(name: string, entity: object): void {
    References.current.set(name, entity);
  }

  protected hasReference(name: string): boolean {
    return References.current.has(name);
  }

  /** The entity of that name. With a `type` it is checked to be one. */
  protected getReference<T extends object>(name: string, type?: EntityName<T>): T {
    return References.current.get(name, type);
  }
}
