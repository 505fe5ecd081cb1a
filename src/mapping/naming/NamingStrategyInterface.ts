/** Makes the names that a mapping leaves out. Class names are short ones: `OrderLine`. */
export interface NamingStrategyInterface {
  classToTableName(className: string): string;
  propertyToColumnName(property: string, className: string): string;
  embeddedFieldToColumnName(property: string, embeddedColumn: string): string;
  /** `referencedColumn` is given when the key has several columns. */
  joinColumnName(property: string, referencedColumn?: string): string;
  joinTableName(className: string, targetClassName: string, property: string): string;
  /** A column of a join table. `suffix` is `id`, `source`, `target`, or a column of a composite key. */
  joinKeyColumnName(className: string, suffix: string): string;
}
