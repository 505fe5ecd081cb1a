import type { ContainerBuilder, TaggedService } from '../ContainerBuilder.ts';
import type { TaggedServices } from '../values.ts';
import { definitionError } from './definitions.ts';
import { findTagUses } from './findTagUses.ts';
import { DECORATOR_TAG } from './resolveDecorators.ts';

/** What a static method of the service's class gives, or undefined when it has none of that name. */
async function askClass(
  container: ContainerBuilder,
  { id, definition }: TaggedService,
  method: string | undefined,
  types: readonly string[],
): Promise<unknown> {
  const info = method === undefined || definition.errors.length > 0 ? undefined : container.classOf(definition);
  if (method === undefined || info === undefined || !(info.staticMethods.has(method) || info.methods.has(method))) {
    return undefined;
  }
  const target = await container.reflector.load(info);
  const value = (Reflect.get(target, method) as (() => unknown) | undefined)?.call(target);
  if (!types.includes(typeof value)) {
    const problem = `needs ${info.shortName}.${method}() to be static and to return a ${types.join(' or ')}.`;
    throw definitionError(id, definition, problem);
  }
  return value;
}

/** The key and id of each service in a tagged collection, highest priority first. */
export async function findTaggedEntries(
  container: ContainerBuilder,
  { tag, options }: TaggedServices,
): Promise<Array<{ key: string; id: string }>> {
  const skipped = new Set(options.exclude?.map((id) => container.resolveAlias(id)));
  const entries = new Map<string, { key: string; id: string; priority: number }>();
  for (const use of findTagUses(container, tag)) {
    const { id, definition, attributes } = use;
    if (skipped.has(id)) {
      continue;
    }
    if (options.indexBy === undefined) {
      skipped.add(id);
    }
    const key = String(
      attributes[options.indexBy ?? ''] ??
        (await askClass(container, use, options.defaultIndexMethod, ['string', 'number'])) ??
        definition.getTag(DECORATOR_TAG)[0]?.id ??
        id,
    );
    const priority = Number(
      attributes.priority ??
        (await askClass(container, use, options.defaultPriorityMethod ?? 'getDefaultPriority', ['number'])) ??
        0,
    );
    // Of two services with one key the higher priority wins, and then the later: the application's.
    if (priority >= (entries.get(key)?.priority ?? -Infinity)) {
      entries.set(key, { key, id, priority });
    }
  }
  return [...entries.values()].sort((left, right) => right.priority - left.priority);
}
