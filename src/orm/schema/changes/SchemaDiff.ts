import { isDeepStrictEqual } from 'node:util';
import type { PlatformName } from '../../connection/Platform.ts';
import { columnChanges, neededChanges, sameComment } from '../columns/columnChanges.ts';
import { PLATFORMS } from '../columns/sqlTypes.ts';
import type { Catalog } from '../model/Catalog.ts';
import type {
  Column,
  ForeignKey,
  ForeignKeyDefinition,
  Index,
  IndexDefinition,
  Table,
  TableDefinition,
} from '../model/definitions.ts';
import { plain } from '../model/definitions.ts';
import { findNamed, sameName, sameNames, splitName } from '../model/names.ts';
import { sortTables } from '../model/sortTables.ts';
import { describeForeignKey, describeIndex, describeTable } from '../reading/describe.ts';
import { applyChange } from './applyChange.ts';
import type { StructuralChange } from './Change.ts';

export interface DiffOptions {
  /** What the migrations made, in their own terms. It shows the changes that this platform has no word for. */
  readonly history?: Catalog | undefined;
  /** The name that a stored column is known not to be renamed to. */
  readonly falseRenames?: ReadonlyMap<Column, string>;
  /** The tables to drop. */
  readonly obsolete?: readonly Table[];
  sameCondition(left?: string, right?: string): boolean;
}

const ruleOf = (rule = 'NO ACTION'): string => rule.toUpperCase().replace('RESTRICT', 'NO ACTION');

/** Doctrine orders the columns of a composite key as they are written, and any order serves. */
const sameSet = (left: readonly string[], right: readonly string[]): boolean =>
  sameNames(left.toSorted(), right.toSorted());

/** Doctrine leaves out a plain index whose columns have a unique one. */
function isServedBy(indexes: readonly Index[], { columns, unique, where, flags = [] }: IndexDefinition): boolean {
  const isPlain = !unique && !where && flags.length === 0;
  return isPlain && indexes.some((index) => index.unique && !index.where && sameNames(index.columns, columns));
}

/** The changes that give a database the mapped tables, and those that undo them. */
export class SchemaDiff {
  readonly up: StructuralChange[] = [];
  readonly down: StructuralChange[] = [];
  private readonly catalog: Catalog;
  private readonly history: Catalog | undefined;
  private readonly platform: PlatformName;

  constructor(
    catalog: Catalog,
    mapped: readonly TableDefinition[],
    private readonly options: DiffOptions,
  ) {
    this.catalog = catalog.clone();
    this.history = options.history?.clone();
    this.platform = catalog.facts.platform;
    mapped.forEach((table) => this.findRenames(table));
    for (const { name, ...definition } of mapped) {
      const stored = this.catalog.get(name);
      if (stored === undefined) {
        this.add(['createTable', name, definition], ['dropTable', name]);
      } else {
        this.compare(stored, { name, ...definition });
      }
    }
    for (const table of sortTables(options.obsolete ?? []).reverse()) {
      if (this.catalog.get(table.name) !== undefined) {
        const columns = table.columns.map((column) => this.recall(table, column));
        const { name, ...definition } = describeTable({ ...table, columns });
        this.add(['dropTable', name], ['createTable', name, definition]);
      }
    }
  }

  private add(up: StructuralChange, down: StructuralChange): void {
    this.up.push(up);
    this.down.unshift(down);
  }

  private rename(up: StructuralChange, down: StructuralChange): void {
    this.add(up, down);
    applyChange(this.catalog, up);
    if (up[0] === 'renameColumn' && findNamed(this.history?.get(up[1])?.columns ?? [], up[2])) {
      applyChange(this.history!, up);
    }
  }

  /** One column that goes and one that comes, alike in all but the name, are taken for one. */
  private findRenames({ name, columns, foreignKeys = [] }: TableDefinition): void {
    // Doctrine does not quote names, so PostgreSQL has folded them to lower case.
    const isFolded = this.platform === 'postgresql';
    if (isFolded && !this.catalog.get(name) && this.catalog.get(name.toLowerCase())) {
      this.rename(['renameTable', name.toLowerCase(), name], ['renameTable', name, name.toLowerCase()]);
    }
    const table = this.catalog.get(name);
    const going = table?.columns.filter((column) => !findNamed(columns, column.name)) ?? [];
    const coming = columns.filter((column) => !findNamed(table?.columns ?? [], column.name));
    const targetOf = (keys: readonly ForeignKeyDefinition[], column: Column): string =>
      this.catalog.keyOf(keys.find((key) => key.columns.includes(column.name))?.foreignTable ?? '');
    const alike = (from: Column, to: Column): boolean =>
      !to.columnDefinition &&
      this.options.falseRenames?.get(from) !== to.name &&
      !this.differs(this.recall(table!, from), to) &&
      targetOf(table!.foreignKeys, from) === targetOf(foreignKeys, to);
    for (const from of table?.columns ?? []) {
      const candidates = going.includes(from) ? coming.filter((to) => alike(from, to)) : [];
      const isOnlyPair = candidates.length === 1 && going.filter((other) => alike(other, candidates[0]!)).length === 1;
      const to = isOnlyPair ? candidates[0] : isFolded ? findNamed(columns, from.name) : undefined;
      if (to !== undefined && to.name !== from.name) {
        this.rename(['renameColumn', name, from.name, to.name], ['renameColumn', name, to.name, from.name]);
      }
    }
  }

  private compare(stored: Table, mapped: TableDefinition): void {
    const { name, primaryKey = [] } = mapped;
    const indexes = stored.indexes.map((index) => this.recallIndex(stored, index));
    const [oldKeys, newKeys] = unmatched(stored.foreignKeys, mapped.foreignKeys, (from, to) => this.sameKey(from, to));
    const [oldIndexes, newIndexes] = unmatched(indexes, mapped.indexes, (from, to) =>
      this.sameIndex(from, to, mapped.foreignKeys),
    );
    for (const key of oldKeys) {
      this.add(['dropForeignKey', name, key.columns], ['addForeignKey', name, describeForeignKey(stored, key)]);
    }
    for (const index of oldIndexes.filter((old) => !old.stored?.isCustom)) {
      this.add(['dropIndex', name, index.name], ['addIndex', name, describeIndex(stored, index)]);
    }
    const hasNewKey = !sameSet(stored.primaryKey, primaryKey);
    if (hasNewKey) {
      this.add(['setPrimaryKey', name, []], ['setPrimaryKey', name, stored.primaryKey]);
    }
    this.compareColumns(stored, mapped);
    if (hasNewKey) {
      this.add(['setPrimaryKey', name, primaryKey], ['setPrimaryKey', name, []]);
    }
    const added = {
      ...stored,
      columns: mapped.columns,
      indexes: indexes.filter((index) => !oldIndexes.includes(index)),
    };
    this.catalog.set(added);
    for (const index of newIndexes.filter((wanted) => !isServedBy(added.indexes, wanted))) {
      applyChange(this.catalog, ['addIndex', name, index]);
      this.add(['addIndex', name, index], ['dropIndex', name, this.catalog.get(name)!.indexes.at(-1)!.name]);
    }
    for (const key of newKeys) {
      this.add(['addForeignKey', name, key], ['dropForeignKey', name, key.columns]);
    }
    const known = this.platform === 'sqlite' ? this.history?.get(name) : stored;
    if (known !== undefined && !sameComment(known, mapped, this.platform === 'sqlite' ? 'postgresql' : this.platform)) {
      this.add(['setComment', name, mapped.comment ?? ''], ['setComment', name, known.comment ?? '']);
    }
  }

  private compareColumns(stored: Table, { name, columns }: TableDefinition): void {
    for (const column of stored.columns.filter((old) => !findNamed(columns, old.name))) {
      this.add(['dropColumn', name, column.name], ['addColumn', name, plain(this.recall(stored, column))]);
    }
    for (const column of columns) {
      const old = findNamed(stored.columns, column.name);
      const known = old && this.recall(stored, old);
      if (known === undefined) {
        this.add(['addColumn', name, column], ['dropColumn', name, column.name]);
      } else if (this.differs(known, column) || this.differs(old!, column)) {
        this.add(['changeColumn', name, column], ['changeColumn', name, plain(known)]);
      }
    }
  }

  /** The column as a migration defined it, unless the database says otherwise. */
  private recall(table: Table, stored: Column): Column {
    const known = findNamed(this.history?.get(table.name)?.columns ?? [], stored.name);
    return known === undefined || this.differs(stored, known) ? stored : known;
  }

  private recallIndex(table: Table, stored: Index): Index {
    const known = findNamed(this.history?.get(table.name)?.indexes ?? [], stored.name);
    return known !== undefined && this.sameIndex(stored, known) ? known : stored;
  }

  private differs(from: Column, to: Column): boolean {
    if (from.stored === undefined) {
      const differsOn = (platform: PlatformName): boolean => columnChanges(from, to, platform).size > 0;
      return PLATFORMS.some(differsOn) || !isDeepStrictEqual(from.sequence, to.sequence);
    }
    if (to.columnDefinition !== undefined) {
      return false;
    }
    const changes = neededChanges(from, to, this.platform);
    if (this.platform === 'postgresql' && to.sequence !== undefined) {
      const step = this.catalog.facts.sequences?.get(this.catalog.keyOf(to.sequence.name));
      return changes.size > 0 || step !== (to.sequence.allocationSize ?? 1);
    }
    return changes.size > 0;
  }

  private sameKey(from: ForeignKey, to: ForeignKeyDefinition): boolean {
    const pairs = ({ columns, foreignColumns }: ForeignKeyDefinition): string[] =>
      columns.map((column, at) => `${column}\0${foreignColumns[at]}`.toLowerCase()).sort();
    // MySQL's reader does not tell the schema of the target.
    const target = ({ foreignTable }: ForeignKeyDefinition): string =>
      this.catalog.keyOf(this.platform === 'mysql' ? splitName(foreignTable).name : foreignTable);
    return (
      sameNames(pairs(from), pairs(to)) && target(from) === target(to) && ruleOf(from.onDelete) === ruleOf(to.onDelete)
    );
  }

  private sameIndex(from: Index, to: IndexDefinition, keys: readonly ForeignKeyDefinition[] = []): boolean {
    const isImplied = to.name === undefined && keys.some(({ columns }) => sameNames(columns, to.columns));
    const isMySql = this.platform === 'mysql';
    const extras = ({ flags, lengths }: IndexDefinition): object =>
      plain({ flags: flags?.join().toLowerCase(), lengths: lengths?.join().replace(/,+$/, '') });
    const isNamed = to.name !== undefined && sameName(from.name, to.name);
    if (from.stored?.isCustom) {
      return isNamed;
    }
    return (
      (isNamed || to.name === undefined || (from.stored?.isConstraint === true && this.platform === 'sqlite')) &&
      (isImplied ? sameSet : sameNames)(from.columns, to.columns) &&
      Boolean(from.unique) === Boolean(to.unique) &&
      ((from.stored !== undefined && (isMySql || from.stored.mayLackCondition === true)) ||
        this.options.sameCondition(from.where, to.where)) &&
      ((from.stored !== undefined && !isMySql) || isDeepStrictEqual(extras(from), extras(to)))
    );
  }
}

/** What is left of each list when the pairs that are the same are taken out. */
function unmatched<From, To>(
  from: readonly From[],
  to: readonly To[] = [],
  same: (from: From, to: To) => boolean,
): [From[], To[]] {
  const left = [...from];
  const missing = to.filter((wanted) => {
    const at = left.findIndex((candidate) => same(candidate, wanted));
    return at === -1 || left.splice(at, 1).length === 0;
  });
  return [left, missing];
}
