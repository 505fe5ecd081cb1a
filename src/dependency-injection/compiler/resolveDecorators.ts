import type { ContainerBuilder } from '../ContainerBuilder.ts';
import type { Decoration, Definition } from '../Definition.ts';
import { Reference } from '../values.ts';
import { definitionError, replaceValues } from './definitions.ts';

/** The tag that tells which id a decorator stands in for. */
export const DECORATOR_TAG = 'container.decorator';

/** Moves the decorated service or alias to `innerId`, and returns whether it was public. */
function moveAside(container: ContainerBuilder, target: string, innerId: string): boolean {
  const alias = container.aliases.get(target);
  if (alias !== undefined) {
    container.setAlias(innerId, alias.target);
    return alias.public;
  }
  const definition = container.getDefinition(target);
  const wasPublic = definition.public ?? false;
  container.definitions.set(innerId, definition.setPublic(false));
  return wasPublic;
}

function decorate(container: ContainerBuilder, id: string, definition: Definition, decoration: Decoration): void {
  const target = container.idOf(decoration.id);
  const innerId = decoration.innerName ?? `${id}.inner`;
  const exists = container.has(target);
  if (!exists && decoration.onInvalid === 'ignore') {
    container.remove(id);
    return;
  }
  if (!exists && decoration.onInvalid !== 'null') {
    const problem = `decorates "${target}", which does not exist.${container.suggest(target)}`;
    throw definitionError(id, definition, problem, 'service_not_found');
  }
  if (target === id || (exists && container.getDefinition(target).synthetic)) {
    throw definitionError(
      id,
      definition,
      `cannot decorate ${target === id ? 'itself' : `"${target}", which is synthetic`}.`,
    );
  }
  const decorated = exists ? container.getDefinition(target) : undefined;
  // The decorator takes the place in every tagged list, unless it wraps only one of the service's aliases.
  if (
    decorated !== undefined &&
    (!container.aliases.has(target) || decorated.getTag(DECORATOR_TAG)[0]?.id === target)
  ) {
    definition.tags = [...decorated.tags.filter(({ name }) => !definition.hasTag(name)), ...definition.tags];
    decorated.tags = [];
  }
  definition.clearTag(DECORATOR_TAG).addTag(DECORATOR_TAG, { id: target });
  container.setAlias(target, id, { public: exists ? moveAside(container, target, innerId) : definition.public });
  replaceValues(definition, (value) => {
    const isInner = value instanceof Reference && (value.id === '.inner' || value.id === innerId);
    return isInner ? (exists ? new Reference(innerId, false, value.location) : null) : value;
  });
}

/** Puts each decorator in the place of the service that it decorates, highest priority innermost. */
export function resolveDecorators(container: ContainerBuilder): void {
  const decorators = [...container.definitions]
    .flatMap(([id, definition]) =>
      definition.decorates && !definition.abstract ? [{ id, definition, decoration: definition.decorates }] : [],
    )
    .sort((left, right) => (right.decoration.priority ?? 0) - (left.decoration.priority ?? 0));
  for (const { id, definition, decoration } of decorators) {
    decorate(container, id, definition, decoration);
  }
}
