import type { TableDifference } from '@mikro-orm/sql';
import { collationOf } from '../../schema/columns/columnChanges.ts';
import { postgreSqlCast } from '../../schema/columns/postgreSqlCast.ts';
import type { Catalog } from '../../schema/model/Catalog.ts';
import type { Column, ForeignKey, Table } from '../../schema/model/definitions.ts';
import { findNamed, sameName, sameNames, splitName } from '../../schema/model/names.ts';
import { SchemaError } from '../../schema/SchemaError.ts';
import { hideDots, type NativeSchema, sourceOf } from './NativeSchema.ts';

/** Writes the statements that turn one state of a PostgreSQL or MySQL database into another. */
export class ServerPlanner {
  constructor(
    private readonly native: NativeSchema,
    private readonly before: Catalog,
    private readonly after: Catalog,
  ) {}

  plan(): string[] {
    const { native, before, after } = this;
    const { helper } = native;
    const dropped = before.tables.filter(({ name }) => after.get(name) === undefined);
    const created = after.tables.filter(({ name }) => before.get(name) === undefined);
    const altered = after.tables.filter((table) => (before.get(table.name) ?? table) !== table);
    const schemas = new Set(created.flatMap(({ name }) => splitName(after.keyOf(name)).schema ?? []));
    const movedKeys = (table: Table, other: Catalog): ForeignKey[] =>
      table.foreignKeys.filter(
        (key) => !other.get(table.name)?.foreignKeys.includes(key) || this.isDisturbed(table, key),
      );
    return [
      ...before.tables.flatMap((table) =>
        movedKeys(table, after).map((key) => helper.dropForeignKey(native.nameOf(table.name), hideDots(key.name))),
      ),
      ...dropped.flatMap((table) => this.dropTable(table)),
      ...[...schemas].map((schema) => helper.getCreateNamespaceSQL(schema)),
      ...altered.flatMap((table) => this.alterTable(before.get(table.name)!, table)),
      ...created.flatMap((table) => this.createTable(table)),
      ...this.sequences([...altered, ...created]),
      ...after.tables.flatMap((table) =>
        movedKeys(table, before).map((key) =>
          helper.createForeignKey(native.table(table), native.foreignKey(table, key)),
        ),
      ),
    ];
  }

  /** Whether a foreign key that stays must make way, since a column or an index that it rests on changes. */
  private isDisturbed(table: Table, key: ForeignKey): boolean {
    const changes = (name: string, columns: readonly string[]): boolean => {
      const [from, to] = [this.before.get(name), this.after.get(name)];
      if (from === undefined || to === undefined || from === to) {
        return false;
      }
      const lost = from.indexes.filter((index) => !to.indexes.includes(index)).map((index) => index.columns);
      const lostKey = sameNames(from.primaryKey, to.primaryKey) ? [] : [from.primaryKey];
      return (
        [...lost, ...lostKey].some(([first = '']) => sameName(first, columns[0]!)) ||
        columns.some((column) => findNamed(from.columns, column) !== findNamed(to.columns, column))
      );
    };
    return changes(table.name, key.columns) || changes(key.foreignTable, key.foreignColumns);
  }

  private dropTable({ name, columns }: Table): string[] {
    const sequences = columns.flatMap(({ sequence }) => (this.native.platform === 'postgresql' && sequence) || []);
    return [
      `drop table ${this.native.quoteTable(name)}`,
      ...sequences.map((sequence) => `drop sequence if exists ${this.native.quoteTable(sequence.name)}`),
    ];
  }

  private createTable(table: Table): string[] {
    const { native } = this;
    const [create, ...rest] = native.helper.createTable(native.table(table));
    if (native.platform === 'postgresql') {
      return [create!, ...rest];
    }
    const inherited = this.after.facts.collation?.startsWith('utf8mb4') ? this.after.facts.collation : undefined;
    const collation = collationOf(table, 'mysql') ?? (table.charset === undefined ? inherited : undefined);
    const options = [
      `default character set ${native.quote(table.charset ?? collation?.split('_')[0] ?? 'utf8mb4')}`,
      collation && `collate ${native.quote(collation)}`,
      `engine = ${native.quote(table.engine ?? 'InnoDB')}`,
      table.comment && `comment = ${native.quoteText(table.comment)}`,
    ];
    return [[create!.slice(0, -1), ...options.filter(Boolean)].join(' '), ...this.merge(table, rest)];
  }

  private alterTable(from: Table, to: Table): string[] {
    const diff = this.native.diff(from, to);
    if (diff === false) {
      return [];
    }
    if (this.native.platform === 'postgresql') {
      const { first, last } = this.prepareColumns(to, diff);
      this.native.helper.castColumn = (name) => {
        const { fromColumn, column } = diff.changedColumns[name]!;
        const cast = postgreSqlCast(this.native.quote(name), sourceOf(fromColumn), sourceOf(column));
        return cast === undefined ? '' : ` using ${cast}`;
      };
      return [...first, ...this.native.helper.alterTable(diff), ...last];
    }
    // The whole declaration is repeated for any change, and a comment alone would take a path that forgets parts of it.
    Object.values(diff.changedColumns).forEach(({ changedProperties }) => changedProperties.add('type'));
    return this.merge(to, this.native.helper.alterTable(diff));
  }

  /** MySQL cannot roll DDL back, but one statement succeeds or fails whole, and may move an auto-increment key. */
  private merge(table: Table, statements: readonly string[]): string[] {
    const prefix = `alter table ${this.native.table(table).getQuotedName()} `;
    const clauses = statements.filter(Boolean).map((sql) => sql.slice(prefix.length).replace(/;$/, ''));
    return clauses.length === 0 ? [] : [prefix + clauses.join(', ')];
  }

  /** What PostgreSQL needs before and after its columns are altered. */
  private prepareColumns(table: Table, diff: TableDifference): { first: string[]; last: string[] } {
    const [first, last]: [string[], string[]] = [[], []];
    const quoted = this.native.quoteTable(table.name);
    for (const { fromColumn, column, changedProperties } of Object.values(diff.changedColumns)) {
      const [from, to] = [sourceOf(fromColumn), sourceOf(column)];
      const alter = `alter table ${quoted} alter column ${this.native.quote(to.name)}`;
      if (to.columnDefinition !== undefined) {
        throw new SchemaError(
          'invalid_change',
          `PostgreSQL cannot apply a columnDefinition to the existing column "${table.name}.${to.name}". Alter it with addSql().`,
        );
      }
      if (changedProperties.has('type') && fromColumn.default !== undefined) {
        first.push(`${alter} drop default`);
        changedProperties.add('default');
      }
      if (changedProperties.has('autoincrement') && !to.sequence) {
        const serial = `pg_get_serial_sequence(${this.native.quoteText(quoted)}, ${this.native.quoteText(to.name)})`;
        first.push(...(to.autoincrement ? [] : [`${alter} drop identity if exists`]), `${alter} drop default`);
        first.push(...(from.sequence ? [`drop sequence if exists ${this.native.quoteTable(from.sequence.name)}`] : []));
        last.push(
          ...(to.autoincrement
            ? [`${alter} add generated by default as identity`, this.catchUp(serial, table, to)]
            : []),
        );
      }
    }
    return { first, last };
  }

  private sequences(tables: readonly Table[]): string[] {
    const { native, before, after } = this;
    const steps = new Map(before.facts.sequences);
    const all = after.tables.flatMap(({ columns }) => columns.flatMap(({ sequence }) => sequence?.name ?? []));
    const statements: string[] = [];
    for (const table of native.platform === 'postgresql' ? tables : []) {
      for (const column of table.columns.filter(({ sequence, stored }) => sequence && !stored)) {
        const { name, allocationSize = 1, initialValue = 1 } = column.sequence!;
        const [quoted, step] = [native.quoteTable(name), steps.get(after.keyOf(name))];
        const isShared = all.indexOf(name) !== all.lastIndexOf(name);
        const owner = isShared ? '' : ` owned by ${native.quoteTable(table.name)}.${native.quote(column.name)}`;
        if (step === undefined) {
          statements.push(`create sequence ${quoted} increment by ${allocationSize} minvalue ${initialValue}${owner}`);
        } else if (step !== allocationSize) {
          statements.push(`alter sequence ${quoted} increment by ${allocationSize}`);
        }
        if (step !== allocationSize && before.get(table.name) !== undefined) {
          statements.push(this.catchUp(native.quoteText(quoted), table, column));
        }
        steps.set(after.keyOf(name), allocationSize);
      }
    }
    return statements;
  }

  /** Moves a sequence past the ids that exist. */
  private catchUp(sequence: string, table: Table, column: Column): string {
    const highest = `max(${this.native.quote(column.name)})`;
    return `select setval(${sequence}, greatest(${highest}, nextval(${sequence}))) from ${this.native.quoteTable(table.name)} having ${highest} > 0`;
  }
}
