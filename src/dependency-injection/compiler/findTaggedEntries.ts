import type { ContainerBuilder } from '../ContainerBuilder.ts';
import type { Definition } from '../Definition.ts';
import type { TaggedServices } from '../values.ts';
import { DECORATOR_TAG } from './resolveDecorators.ts';

async function callStatic(
  container: ContainerBuilder,
  definition: Definition,
  method: string | undefined,
): Promise<unknown> {
  const info = method === undefined || definition.errors.length > 0 ? undefined : container.classOf(definition);
  if (method === undefined || !info?.staticMethods.has(method)) {
    return undefined;
  }
  const target = await container.reflector.load(info);
  return (Reflect.get(target, method) as () => unknown).call(target);
}

/** The key and id of each service in a tagged collection, highest priority first. */
export async function findTaggedEntries(
  container: ContainerBuilder,
  { tag, options }: TaggedServices,
): Promise<Array<{ key: string; id: string }>> {
  const excluded = options.exclude?.map((id) => container.resolveAlias(id)) ?? [];
  const entries = new Map<string, { key: string; id: string; priority: number }>();
  for (const [id, definition] of container.definitions) {
    const uses = definition.abstract || excluded.includes(id) ? [] : definition.getTag(tag);
    for (const written of options.indexBy === undefined ? uses.slice(0, 1) : uses) {
      const attributes = container.resolveValue(written) as Record<string, unknown>;
      const key = String(
        attributes[options.indexBy ?? ''] ??
          (await callStatic(container, definition, options.defaultIndexMethod)) ??
          definition.getTag(DECORATOR_TAG)[0]?.id ??
          id,
      );
      const priority = Number(
        attributes.priority ??
          (await callStatic(container, definition, options.defaultPriorityMethod ?? 'getDefaultPriority')) ??
          0,
      );
      // Of two services with one key the higher priority wins, and then the later: the application's.
      if (priority >= (entries.get(key)?.priority ?? -Infinity)) {
        entries.set(key, { key, id, priority });
      }
    }
  }
  return [...entries.values()].sort((left, right) => right.priority - left.priority);
}
