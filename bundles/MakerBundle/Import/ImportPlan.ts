import type { ClassMetadata, NamingStrategyInterface } from 'partita/mapping';
import type { ColumnDefinition, TableDefinition } from 'partita/orm';
import { quote } from '../Code/literals.ts';
import { freeName, isClassName, pascalCase, singular } from '../Code/names.ts';
import type { Place, Project } from '../Project.ts';

export type ForeignKey = NonNullable<TableDefinition['foreignKeys']>[number];

export interface StoredColumn extends ColumnDefinition {
  readonly stored?: { readonly type: string; readonly default?: string; readonly generated?: string };
}

export interface StoredTable extends TableDefinition {
  readonly columns: readonly StoredColumn[];
}

/** A table that has, or is about to get, an entity. */
export interface Target {
  readonly table: StoredTable;
  readonly place: Place;
}

/** A table that becomes a many-to-many of the entity that `own` refers to. */
export interface Link {
  readonly table: StoredTable;
  readonly own: ForeignKey;
  readonly other: ForeignKey;
}

export interface ImportSource {
  readonly platform: string;
  readonly naming: NamingStrategyInterface;
  /** Every table of the database. */
  readonly tables: readonly StoredTable[];
  readonly mapped: readonly ClassMetadata[];
}

export function sameColumns(left: readonly string[], right: readonly string[]): boolean {
  const keyOf = (columns: readonly string[]): string =>
    JSON.stringify(columns.map((name) => name.toLowerCase()).sort());
  return keyOf(left) === keyOf(right);
}

/** Decides which tables become entities, which become many-to-many relations, and what the classes are called. */
export class ImportPlan {
  readonly entities: Target[] = [];
  readonly links: Link[] = [];
  private readonly targets = new Map<StoredTable, Target>();

  constructor(
    readonly project: Project,
    readonly source: ImportSource,
    chosen: readonly StoredTable[],
    private readonly root: string,
  ) {
    for (const { name, table } of source.mapped.filter(
      (entity) => entity.root === entity.name || entity.inheritance === 'JOINED',
    )) {
      const stored = this.tableNamed([table.schema, table.name].filter(Boolean).join('.'));
      if (stored !== undefined && !name.includes('#')) {
        this.targets.set(stored, { table: stored, place: project.placeOfName(name) });
      }
    }
    const usable = chosen.filter((table) => this.isUsable(table));
    const candidates = usable.filter((table) => this.looksLikeLink(table));
    usable.filter((table) => !candidates.includes(table)).forEach((table) => this.addEntity(table));
    for (const table of candidates) {
      const link = this.linkOf(table);
      if (link === undefined) {
        this.addEntity(table);
      } else {
        this.links.push(link);
      }
    }
  }

  note(table: StoredTable, problem: string): void {
    this.project.changes.warnings.push(`The table ${quote(table.name)}: ${problem}`);
  }

  /** The entity whose whole id a key refers to. */
  targetOf(key: ForeignKey): Target | undefined {
    const table = this.tableNamed(key.foreignTable);
    return table && sameColumns(table.primaryKey ?? [], key.foreignColumns) ? this.targets.get(table) : undefined;
  }

  private tableNamed(name: string): StoredTable | undefined {
    const { tables } = this.source;
    return tables.find((table) => table.name === name) ?? tables.find((table) => sameColumns([table.name], [name]));
  }

  private isUsable(table: StoredTable): boolean {
    const hasDot = table.name.split('.').length > (this.source.platform === 'postgresql' ? 2 : 1);
    if (hasDot || table.primaryKey === undefined) {
      const reason = hasDot ? 'a mapping takes a dot for the end of a schema' : 'an entity needs a primary key';
      this.note(table, `it is left out, since ${reason}.`);
    }
    return !hasDot && table.primaryKey !== undefined;
  }

  /** Two keys, which are all of its columns and its primary key, and nothing that a join table could not have. */
  private looksLikeLink(table: StoredTable): boolean {
    const { columns, primaryKey = [], foreignKeys = [], indexes = [], comment } = table;
    const names = columns.map(({ name }) => name);
    const keys = this.source.tables.flatMap((other) => other.foreignKeys ?? []);
    return (
      foreignKeys.length === 2 &&
      comment === undefined &&
      sameColumns(names, primaryKey) &&
      sameColumns(
        names,
        foreignKeys.flatMap((key) => key.columns),
      ) &&
      indexes.every((index) => !index.unique && foreignKeys.some((key) => sameColumns(key.columns, index.columns))) &&
      !keys.some((key) => this.tableNamed(key.foreignTable) === table)
    );
  }

  private linkOf(table: StoredTable): Link | undefined {
    const position = (key: ForeignKey): number => table.columns.findIndex(({ name }) => key.columns.includes(name));
    const keys = table.foreignKeys!.toSorted((left, right) => position(left) - position(right));
    const own = keys.find((key) => this.entities.includes(this.targetOf(key)!));
    const other = keys.find((key) => key !== own)!;
    return own && this.targetOf(other) && { table, own, other };
  }

  private addEntity(table: StoredTable): void {
    const words = singular(pascalCase(table.name));
    const base = isClassName(words) ? words : /^\p{L}/u.test(words) ? `${words}Entity` : `Table${words}`;
    const placeOf = (name: string): Place => this.project.placeOfName(`${this.root}\\Entity\\${name}`);
    const isTaken = (name: string): boolean =>
      this.project.changes.has(placeOf(name).file) ||
      this.entities.some(({ place }) => place.shortName.toLowerCase() === name.toLowerCase());
    const target = { table, place: placeOf(freeName(base, isTaken)) };
    this.entities.push(target);
    this.targets.set(table, target);
  }
}
