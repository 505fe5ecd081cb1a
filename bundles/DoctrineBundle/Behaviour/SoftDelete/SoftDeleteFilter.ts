import type { ClassMetadata } from 'partita/mapping';
import { type FilterContext, SqlFilter } from 'partita/orm';
import { deletionFieldOf } from './deletionFieldOf.ts';

/** Hides the soft-deletable entities that have been removed. */
export class SoftDeleteFilter extends SqlFilter {
  addFilterConstraint(metadata: ClassMetadata, _alias: string, filter: FilterContext): string {
    const field = deletionFieldOf(metadata);
    return field === undefined ? '' : `${filter.column(field)} IS NULL`;
  }
}
