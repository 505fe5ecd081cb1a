import type { EntityName } from 'partita/mapping';
import type { Connection, EntityManager, Repository } from 'partita/orm';
import { didYouMean } from 'partita/support';
import { DoctrineError } from './DoctrineError.ts';

function pick<T>(all: Readonly<Record<string, T>>, name: string, what: 'manager' | 'connection'): T {
  if (!Object.hasOwn(all, name)) {
    const names = Object.keys(all);
    const hint = didYouMean(name, names) || ` There are: ${names.join(', ')}.`;
    throw new DoctrineError(`unknown_${what}`, `There is no ${what} "${name}".${hint}`);
  }
  return all[name]!;
}

/** The application's connections and entity managers, by name. It is the service `doctrine`. */
export class ManagerRegistry {
  /** @internal */
  constructor(
    readonly connections: Readonly<Record<string, Connection>>,
    readonly managers: Readonly<Record<string, EntityManager>>,
    readonly defaultConnectionName: string,
    readonly defaultManagerName: string,
  ) {}

  getConnection(name = this.defaultConnectionName): Connection {
    return pick(this.connections, name, 'connection');
  }

  getManager(name = this.defaultManagerName): EntityManager {
    return pick(this.managers, name, 'manager');
  }

  /** The manager that maps an entity, or what an interface or superclass stands for. The default one comes first. */
  getManagerForClass(entity: EntityName): EntityManager | undefined {
    return [this.getManager(), ...Object.values(this.managers)].find(({ metadata }) => metadata.has(entity));
  }

  getRepository<T extends object>(entity: EntityName<T>, manager?: string): Repository<T> {
    const owner = manager === undefined ? this.getManagerForClass(entity) : undefined;
    return (owner ?? this.getManager(manager)).getRepository<T>(entity);
  }
}
