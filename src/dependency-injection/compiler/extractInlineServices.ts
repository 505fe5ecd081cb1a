import type { ContainerBuilder } from '../ContainerBuilder.ts';
import { Definition } from '../Definition.ts';
import { Reference } from '../values.ts';
import { mapValue, replaceValues } from './definitions.ts';

/** Gives each definition that stands in another's arguments an id of its own, which starts with a dot. */
export function extractInlineServices(container: ContainerBuilder): void {
  const ids = new Map<Definition, string>();
  const extract = (value: unknown): unknown => {
    if (!(value instanceof Definition)) {
      return value;
    }
    if (!ids.has(value)) {
      const id = `.inline.${ids.size + 1}`;
      ids.set(value, id);
      container.setDefinition(id, Object.assign(value, { autowirable: false, discovered: true }));
    }
    return new Reference(ids.get(value)!, false, value.location);
  };
  // A map's iterator also visits what is added meanwhile, so nested ones are reached.
  for (const definition of container.definitions.values()) {
    replaceValues(definition, extract);
    definition.bindings.forEach((binding) => Object.assign(binding, { value: mapValue(binding.value, extract) }));
  }
}
