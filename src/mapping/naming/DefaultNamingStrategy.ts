import type { NamingStrategyInterface } from './NamingStrategyInterface.ts';

/** Tables and columns are named as their classes and properties are. */
export class DefaultNamingStrategy implements NamingStrategyInterface {
  classToTableName(className: string): string {
    return className;
  }

  propertyToColumnName(property: string): string {
    return property;
  }

  embeddedFieldToColumnName(property: string, embeddedColumn: string): string {
    return `${property}_${embeddedColumn}`;
  }

  joinColumnName(property: string, referencedColumn = 'id'): string {
    return `${property}_${referencedColumn}`;
  }

  joinTableName(className: string, targetClassName: string): string {
    return `${className}_${targetClassName}`.toLowerCase();
  }

  joinKeyColumnName(className: string, suffix: string): string {
    return `${className}_${suffix}`.toLowerCase();
  }
}
