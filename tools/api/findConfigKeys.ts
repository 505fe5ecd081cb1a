import { type ConfigNode, describeSchema } from '../../bundles/FrameworkBundle/Console/config/describeSchema.ts';
import { inspectBundles } from './inspectBundles.ts';

export interface ConfigKey {
  /** From the bundle's key down. `<name>` is a key of the user's choice, and `[]` an item of a list. */
  readonly path: readonly string[];
  readonly node: ConfigNode;
  /** The default as JSON, unless it is only the sum of those below. */
  readonly fallback: string | undefined;
}

function flatten(path: readonly string[], node: ConfigNode): ConfigKey[] {
  const below = (parent: readonly string[], { keys = {}, entries, items }: ConfigNode): ConfigKey[] => [
    ...Object.entries(keys).flatMap(([key, child]) => flatten([...parent, key], child)),
    ...(entries && entries.accepts[0] !== 'any value' ? flatten([...parent, '<name>'], entries) : []),
    ...(items ? below(parent.with(-1, `${parent.at(-1)}[]`), items) : []),
  ];
  const fallback = JSON.stringify(node.default) as string | undefined;
  return [{ path, node, fallback: fallback === '{}' ? undefined : fallback }, ...below(path, node)];
}

/** Every key that the package's bundles accept, each before those below it. */
export function findConfigKeys(): Promise<ConfigKey[]> {
  return inspectBundles('all', ({ extensions }) =>
    [...extensions].flatMap(([alias, { schema }]) => (schema ? flatten([alias], describeSchema(schema)) : [])),
  );
}
