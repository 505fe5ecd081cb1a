import type { AssociationMetadata, ClassMetadata, ColumnShape } from '../../mapping/index.ts';

/** A column of the rows, by its index. */
export interface ColumnPlan {
  readonly column: number;
  /** The type that converts it. An expression has none. */
  readonly shape: ColumnShape | undefined;
}

/** Where the rows hold the entities of one alias. */
export interface EntityPlan {
  readonly alias: string;
  readonly metadata: ClassMetadata;
  /** Its key in a row of a mixed result. */
  readonly key: string;
  /** Of a fetch join: the index of the plan that it is loaded into, which comes before it. */
  readonly into: { readonly parent: number; readonly association: AssociationMetadata } | undefined;
  /** The column whose values are the keys of its collection, or of the result. */
  readonly indexBy: ColumnPlan | undefined;
  /** The index in a row of a column in an entity's table, or undefined when it is not selected. */
  columnOf(entity: string, column: string): number | undefined;
}

export interface ScalarPlan extends ColumnPlan {
  readonly key: string;
}

/** A `NEW` expression. */
export interface ObjectPlan {
  readonly key: string;
  readonly className: string;
  readonly position: number;
  readonly arguments: readonly ScalarPlan[];
}

/** How the rows of a statement become a result. */
export interface ResultPlan {
  readonly entities: readonly EntityPlan[];
  readonly scalars: readonly ScalarPlan[];
  readonly objects: readonly ObjectPlan[];
  /** Whether each element of the result is a record, and not an entity or a new object itself. */
  readonly isRecord: boolean;
  /** When no entity is selected, the column whose values are the keys of the result. */
  readonly indexBy: ColumnPlan | undefined;
}
