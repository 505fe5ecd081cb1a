import { revealEnvPlaceholders } from '../../config/index.ts';
import type { ContainerBuilder, TaggedService } from '../ContainerBuilder.ts';
import type { TagAttributes } from '../Definition.ts';
import { definitionError } from './definitions.ts';

/** Every use of a tag in the order of definition, with its parameters resolved. */
export function findTagUses(container: ContainerBuilder, tag: string): TaggedService[] {
  container.state.soughtTags.add(tag);
  return [...container.definitions].flatMap(([id, definition]) =>
    definition.getTag(tag).map((written) => {
      if (definition.abstract) {
        const problem = `is abstract, and its children do not inherit the tag "${tag}". Tag them, or use "_instanceof".`;
        throw definitionError(id, definition, problem);
      }
      const attributes = container.resolveValue(written) as TagAttributes;
      if (Number.isNaN(Number(attributes.priority ?? 0))) {
        const priority = revealEnvPlaceholders(String(attributes.priority));
        throw definitionError(id, definition, `has the priority "${priority}" in its tag "${tag}". Write a number.`);
      }
      return { id, definition, attributes };
    }),
  );
}
