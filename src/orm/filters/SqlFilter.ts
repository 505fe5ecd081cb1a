import type { ClassMetadata } from '../../mapping/index.ts';

/** What a filter writes its condition with. */
export interface FilterContext {
  hasParameter(name: string): boolean;
  /** The placeholder of a parameter. Its value is bound, and never part of the SQL. */
  getParameter(name: string): string;
  /** The placeholders of a parameter that is an array, for `IN (...)`. */
  getParameterList(name: string): string;
  /** The quoted column of a field or of a to-one association, with the table's alias. */
  column(property: string): string;
  quoteIdentifier(name: string): string;
}

/** A condition that is added to every query for the entities that it applies to, while the filter is enabled. */
export abstract class SqlFilter {
  /**
   * The SQL condition for an entity, or an empty string when the filter does not apply to it. In a hierarchy it is
   * asked about the root. The result is cached, so let it depend on nothing but the arguments.
   */
  abstract addFilterConstraint(metadata: ClassMetadata, alias: string, filter: FilterContext): string;
}
