export type PlatformName = 'sqlite' | 'postgresql' | 'mysql';

/** The SQL dialect of a connection. MariaDB is `mysql`. */
export class Platform {
  constructor(readonly name: PlatformName) {}

  /** Quotes one name of a table, a column or an alias. */
  quoteIdentifier(name: string): string {
    const quote = this.name === 'mysql' ? '`' : '"';
    return quote + name.replaceAll(quote, quote + quote) + quote;
  }

  /** Quotes a table with its schema. SQLite has no schemas, so there the table is `schema__name`. */
  quoteTable({ name, schema }: { readonly name: string; readonly schema?: string | undefined }): string {
    if (schema === undefined) {
      return this.quoteIdentifier(name);
    }
    return this.name === 'sqlite'
      ? this.quoteIdentifier(`${schema}__${name}`)
      : `${this.quoteIdentifier(schema)}.${this.quoteIdentifier(name)}`;
  }

  /** The driver's placeholder for the parameter at a position, counted from 1. */
  placeholder(position: number): string {
    return this.name === 'postgresql' ? `$${position}` : '?';
  }
}
