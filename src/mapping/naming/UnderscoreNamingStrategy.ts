import type { NamingStrategyInterface } from './NamingStrategyInterface.ts';

/** `OrderLine.unitPrice` is `order_line.unit_price`. When it is number-aware, `line1Text` is `line1_text`. */
export class UnderscoreNamingStrategy implements NamingStrategyInterface {
  constructor(private readonly options: { readonly upperCase?: boolean; readonly numberAware?: boolean } = {}) {}

  classToTableName(className: string): string {
    return this.join(className);
  }

  propertyToColumnName(property: string): string {
    return this.join(property);
  }

  embeddedFieldToColumnName(property: string, embeddedColumn: string): string {
    return `${this.join(property)}_${embeddedColumn}`;
  }

  joinColumnName(property: string, referencedColumn = 'id'): string {
    return this.join(property, referencedColumn);
  }

  joinTableName(className: string, targetClassName: string): string {
    return this.join(className, targetClassName);
  }

  joinKeyColumnName(className: string, suffix: string): string {
    return this.join(className, suffix);
  }

  private join(...words: string[]): string {
    const { upperCase = false, numberAware = true } = this.options;
    const name = words.join('_').replace(numberAware ? /(?<=[a-z\d])(?=[A-Z])/g : /(?<=[a-z])(?=[A-Z])/g, '_');
    return upperCase ? name.toUpperCase() : name.toLowerCase();
  }
}
