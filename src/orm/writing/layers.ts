export interface Dependency<T> {
  readonly on: T;
  /** Whether both may be in one layer. */
  readonly mayShareLayer?: boolean;
}

/**
 * Sorts nodes into layers so that each comes after those that it depends on, and otherwise in the order given.
 * `stuck` are those in a cycle, and those that depend on one.
 */
export function layersOf<T>(
  nodes: readonly T[],
  dependenciesOf: (node: T) => ReadonlyArray<Dependency<T>>,
): { layers: T[][]; stuck: T[] } {
  const entries = new Map(nodes.map((node) => [node, { depth: 0, waiting: 0, dependents: [] as Array<[T, number]> }]));
  for (const [node, entry] of entries) {
    for (const { on, mayShareLayer } of dependenciesOf(node)) {
      entries.get(on)!.dependents.push([node, mayShareLayer ? 0 : 1]);
      entry.waiting++;
    }
  }
  const ready = [...entries.values()].filter(({ waiting }) => waiting === 0);
  for (const { depth, dependents } of ready) {
    for (const [node, step] of dependents) {
      const entry = entries.get(node)!;
      entry.depth = Math.max(entry.depth, depth + step);
      if (--entry.waiting === 0) {
        ready.push(entry);
      }
    }
  }
  const [layers, stuck]: [T[][], T[]] = [[], []];
  for (const [node, { depth, waiting }] of entries) {
    (waiting > 0 ? stuck : (layers[depth] ??= [])).push(node);
  }
  return { layers, stuck };
}
