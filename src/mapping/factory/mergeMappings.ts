import { ClassMapping, mergeOptions } from '../definition/ClassMapping.ts';
import type { DeclaredClass } from '../drivers/DeclaredClass.ts';

/** Adds what a class declares to a mapping. A subclass may map a superclass's property anew; an extension may not. */
export function mergeInto(merged: ClassMapping, { mapping, overrides }: DeclaredClass): void {
  merged.settings = mergeOptions(merged.settings, mapping.settings);
  mapping.written.forEach((written, key) => merged.written.set(key, written));
  for (const property of mapping.properties.values()) {
    if (mapping.type !== 'extension' && merged.properties.has(property.name)) {
      merged.properties.set(property.name, property);
    } else {
      merged.addProperty(property);
    }
  }
  for (const { name, options, location } of overrides) {
    merged.override(name, options, location);
  }
  merged.indexes.push(...mapping.indexes);
  merged.callbacks.push(...mapping.callbacks);
  merged.listeners.push(...mapping.listeners);
}

/** One mapping of the last class of a chain, with all that those before it declare. */
export function mergeMappings(chain: readonly DeclaredClass[], parent?: ClassMapping): ClassMapping {
  const { type, info, target, location } = chain.at(-1)!.mapping;
  const merged = new ClassMapping(type, info, target, location);
  merged.parent = parent;
  // An entity that is replaced keeps its table and the names of the keys to it.
  merged.namedAfter = chain.find(({ mapping }) => mapping.type === type)!.mapping.namedAfter;
  chain.forEach((declared) => mergeInto(merged, declared));
  return merged;
}
