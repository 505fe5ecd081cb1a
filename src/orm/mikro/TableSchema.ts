import { EntitySchema, type EventArgs, Type, UnknownType } from '@mikro-orm/core';
import type { Connection } from '../connection/Connection.ts';
import type { Column, ForeignKey, Table } from '../model/tablesOf.ts';
import { declareColumn } from '../types/declareColumn.ts';
import { INHERITED_PREFIX } from './createNativeOrm.ts';

export type NativeRecord = Record<string, unknown>;
type RecordClass = new () => NativeRecord;

/** MikroORM writes names into code that it generates, and gives some a meaning. */
function isPlainName(name: string): boolean {
  return /^[a-z][a-z\d_]*$/i.test(name) && !(name in Object.prototype) && name !== 'toJSON' && name !== 'then';
}

function propertyNameOf(column: string, position: number): string {
  return isPlainName(column) ? column : column in Object.prototype ? INHERITED_PREFIX + column : `_column${position}`;
}

/** Keeps MikroORM from encoding what is JSON text already. */
class JsonText extends Type<string> {}

/** MikroORM checks a version only by writing it, so an update that merely completes an insert writes it unchanged. */
function keepVersion(property: string): (event: EventArgs<NativeRecord>) => void {
  return ({ changeSet, entity }) => {
    Object.assign(changeSet!.payload, { [property]: entity[property] });
  };
}

/**
 * One table as MikroORM sees it: an entity whose properties are the columns and hold database values. Its class belongs
 * to one manager, so what MikroORM puts on prototypes never touches the application's classes.
 */
export class TableSchema {
  /** The foreign keys that MikroORM knows as relations, and so orders the inserts by. */
  readonly links = new Map<string, { readonly key: ForeignKey; readonly target: TableSchema }>();
  readonly generatedColumn: string | undefined;
  readonly versionColumn: string | undefined;
  private readonly properties: ReadonlyMap<string, string>;
  private readonly name: string;
  private defined: EntitySchema | undefined;

  private constructor(
    readonly table: Table,
    position: number,
    private readonly connection: Connection,
  ) {
    const columns = [...table.columns.values()];
    const hasSequences = connection.platform.name === 'postgresql';
    this.name = isPlainName(table.key) ? table.key : `$table${position}`;
    this.properties = new Map(columns.map(({ name }, index) => [name, propertyNameOf(name, index)]));
    this.generatedColumn = columns.find(
      ({ generator }) => generator && !(generator === 'sequence' && hasSequences),
    )?.name;
    this.versionColumn = columns.find((column) => column.isVersion)?.name;
  }

  static describe(tables: ReadonlyMap<string, Table>, connection: Connection): Map<string, TableSchema> {
    const all = new Map(
      [...tables].map(([key, table], position) => [key, new TableSchema(table, position, connection)]),
    );
    for (const schema of all.values()) {
      for (const key of schema.table.foreignKeys.filter(({ columns }) => columns.length === 1)) {
        const { type } = connection.types.storageOf(schema.table.columns.get(key.columns[0]!)!);
        if (type !== 'binary' && type !== 'blob') {
          schema.links.set(key.columns[0]!, { key, target: all.get(key.target)! });
        }
      }
    }
    return all;
  }

  get entity(): EntitySchema {
    return (this.defined ??= this.define());
  }

  get recordClass(): RecordClass {
    return this.entity.meta.class as RecordClass;
  }

  propertyOf(column: string): string {
    return this.properties.get(column)!;
  }

  private define(): EntitySchema {
    const { name, schema, columns, indexes, primaryKey } = this.table;
    const isSqlite = this.connection.platform.name === 'sqlite';
    // The order of the key's properties is the order of its columns.
    const ordered = [...new Set([...primaryKey, ...columns.keys()])].map((column) => columns.get(column)!);
    const listIndexes = (unique: boolean): object[] =>
      indexes
        .filter((index) => index.unique === unique)
        .map((index) => ({ name: index.name, properties: index.columns.map((column) => this.propertyOf(column)) }));
    return new EntitySchema({
      name: this.name,
      tableName: isSqlite && schema !== undefined ? `${schema}__${name}` : name,
      schema: isSqlite ? undefined : schema,
      properties: Object.fromEntries(
        ordered.map((column) => [this.propertyOf(column.name), this.describeColumn(column)]),
      ),
      indexes: listIndexes(false),
      uniques: listIndexes(true),
      hooks:
        this.versionColumn === undefined ? {} : { beforeUpdate: [keepVersion(this.propertyOf(this.versionColumn))] },
    } as never);
  }

  private describeColumn(column: Column): object {
    const { name, nullable } = column;
    const { platform, types } = this.connection;
    const common = {
      fieldName: name,
      nullable,
      primary: this.table.primaryKey.includes(name),
      autoincrement: name === this.generatedColumn,
    };
    const link = this.links.get(name);
    if (link !== undefined) {
      const deleteRule = link.key.onDelete?.toLowerCase() ?? 'no action';
      return { ...common, kind: 'm:1', entity: () => link.target.entity, cascade: [], deleteRule };
    }
    const columnType = declareColumn(column, platform, types);
    return {
      ...common,
      type: columnType.startsWith('json') ? JsonText : UnknownType,
      runtimeType: 'any',
      columnType,
      concurrencyCheck: name === this.versionColumn,
    };
  }
}
