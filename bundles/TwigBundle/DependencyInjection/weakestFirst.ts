import type { TaggedService } from 'partita/dependency-injection';

/** In Twig the last of two with one name wins: so by rising priority, and this bundle's own services before others. */
export function weakestFirst(tagged: readonly TaggedService[]): TaggedService[] {
  const priorityOf = ({ attributes }: TaggedService): number => Number(attributes.priority ?? 0);
  const isForeign = ({ id }: TaggedService): number => Number(!id.startsWith('twig.'));
  return tagged.toSorted((left, right) => priorityOf(left) - priorityOf(right) || isForeign(left) - isForeign(right));
}
