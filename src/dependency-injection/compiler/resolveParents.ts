import type { ContainerBuilder } from '../ContainerBuilder.ts';
import type { Definition } from '../Definition.ts';
import { applyDefaults, definitionError } from './definitions.ts';

const INHERITED = ['class', 'factory', 'configurator', 'dispose', 'deprecated', 'public', 'lazy', 'autowire'] as const;

function inherit(id: string, child: Definition, parent: Definition): void {
  Object.assign(child, Object.fromEntries(INHERITED.map((key) => [key, child[key] ?? parent[key]])));
  const ownCalls = child.calls.filter(
    ({ template }) => template === undefined || !parent.calls.some((call) => call.template === template),
  );
  child.calls = [...parent.calls.map((call) => ({ ...call })), ...ownCalls];
  child.properties = new Map([...parent.properties, ...child.properties]);
  child.bindings = new Map([...parent.bindings, ...child.bindings]);

  const own = child.arguments;
  child.arguments = new Map(parent.arguments);
  for (const [key, value] of own) {
    const replaced = /^index_(\d+)$/.exec(String(key))?.[1];
    if (typeof key === 'number') {
      child.addArgument(value);
    } else if (replaced === undefined || child.arguments.has(Number(replaced))) {
      child.setArgument(replaced === undefined ? key : Number(replaced), value);
    } else {
      throw definitionError(
        id,
        child,
        `replaces "${key}", but its parent has no argument there. Positions count from 0.`,
      );
    }
  }
}

/** Copies what each child inherits from its parent. Tags, `abstract` and `shared` are not inherited. */
export function resolveParents(container: ContainerBuilder): void {
  const resolve = (id: string, definition: Definition, path: readonly string[]): void => {
    if (definition.parent === undefined) {
      applyDefaults(definition);
      return;
    }
    const parentId = container.resolveAlias(definition.parent);
    const parent = container.definitions.get(parentId);
    if (parent === undefined) {
      throw definitionError(
        id,
        definition,
        `has the parent "${parentId}", which does not exist.${container.suggest(parentId)}`,
      );
    }
    if (path.includes(parentId)) {
      const problem = `is its own ancestor: ${[...path, parentId].join(' -> ')}. Remove one "parent".`;
      throw definitionError(id, definition, problem, 'circular_service');
    }
    resolve(parentId, parent, [...path, parentId]);
    inherit(id, definition, parent);
    definition.parent = undefined;
    applyDefaults(definition);
  };
  container.definitions.forEach((definition, id) => resolve(id, definition, [id]));
}
