import { ConsoleError } from 'partita/console';
import type { EntityManager } from 'partita/orm';
import { isPlainObject } from 'partita/support';
import type { ManagerRegistry } from '../../ManagerRegistry.ts';

/** The manager that `--em` names, or else the one that maps the entity. Its second-level cache must be on. */
export function cachingManager(registry: ManagerRegistry, name: string | undefined, entity?: string): EntityManager {
  const owner = name === undefined && entity !== undefined ? registry.getManagerForClass(entity) : undefined;
  const manager = owner ?? registry.getManager(name);
  if (!manager.cache.isEnabled) {
    throw new ConsoleError(
      'invalid_input',
      `The manager "${manager.name}" has no second-level cache. Set doctrine.orm.second_level_cache to true.`,
    );
  }
  return manager;
}

/** An id as it is typed. A composite one is a JSON object. */
export function parseTypedId(manager: EntityManager, entity: string, text: string): string | object {
  const { identifier, shortName } = manager.getClassMetadata(entity);
  const id = identifier.length === 1 ? text : parseObject(text);
  if (id === undefined) {
    const example = JSON.stringify(Object.fromEntries(identifier.map((name) => [name, 1])));
    throw new ConsoleError('invalid_input', `${shortName} has a composite id. Write it like '${example}'.`);
  }
  // Refuses an id that no row can have, which would evict nothing.
  manager.getReference(entity, id);
  return id;
}

function parseObject(text: string): object | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return isPlainObject(value) ? value : undefined;
  } catch {
    return undefined;
  }
}
