import type { ClassMetadata } from 'partita/mapping';

/** The field that tells when a soft-deletable entity was removed; undefined for any other entity. */
export function deletionFieldOf({ extensions }: ClassMetadata): string | undefined {
  return (extensions.softDeletable as { field: string } | undefined)?.field;
}
