import type { PlatformName } from '../../connection/Platform.ts';
import type { Table } from './definitions.ts';

export interface DatabaseFacts {
  readonly platform: PlatformName;
  /** The schema of the tables that name none. */
  readonly defaultSchema?: string | undefined;
  readonly ignoresCase?: boolean;
  readonly collation?: string;
  /** The step of each sequence. */
  readonly sequences?: ReadonlyMap<string, number>;
}

/** The tables of a database. Tables are never changed in place, so one that is the same object is unchanged. */
export class Catalog {
  private readonly byKey = new Map<string, Table>();

  constructor(
    readonly facts: DatabaseFacts,
    tables: Iterable<Table> = [],
  ) {
    for (const table of tables) {
      this.set(table);
    }
  }

  get tables(): Table[] {
    return [...this.byKey.values()];
  }

  /** The same for all the spellings of a name that the database takes as one. */
  keyOf(name: string): string {
    const { platform, defaultSchema, ignoresCase } = this.facts;
    const short = name.startsWith(`${defaultSchema}.`) ? name.slice(defaultSchema!.length + 1) : name;
    const flat = platform === 'sqlite' ? short.replace('.', '__') : short;
    return ignoresCase ? flat.toLowerCase() : flat;
  }

  get(name: string): Table | undefined {
    return this.byKey.get(this.keyOf(name));
  }

  set(table: Table): void {
    this.byKey.set(this.keyOf(table.name), table);
  }

  delete(name: string): void {
    this.byKey.delete(this.keyOf(name));
  }

  clone(): Catalog {
    return new Catalog(this.facts, this.tables);
  }
}
