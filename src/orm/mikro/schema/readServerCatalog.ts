import type { AbstractSqlConnection, Column as NativeColumn, DatabaseTable, IndexDef } from '@mikro-orm/sql';
import { DatabaseSchema } from '@mikro-orm/sql';
import type { Connection } from '../../connection/Connection.ts';
import { Catalog, type DatabaseFacts } from '../../schema/model/Catalog.ts';
import type { Column, ForeignKey, Index, Table } from '../../schema/model/definitions.ts';
import { storedColumn } from '../../schema/reading/storedColumn.ts';
import { SchemaError } from '../../schema/SchemaError.ts';
import type { NativeOrm } from '../importDriver.ts';

interface Sequence {
  name: string;
  step: number;
  start: number;
  /** `table.column`, when a column owns it. */
  owner: string | null;
}

const qualified = (relation: string): string =>
  `(SELECT coalesce(nullif(nspname, current_schema()) || '.', '') FROM pg_namespace WHERE oid = ${relation}.relnamespace)
   || ${relation}.relname`;

const SEQUENCES = `
  SELECT ${qualified('sequence')} AS name, seqincrement AS step, seqstart AS start,
    ${qualified('owner')} || '.' || attname AS owner
  FROM pg_sequence JOIN pg_class sequence ON sequence.oid = seqrelid
  LEFT JOIN pg_depend ON objid = seqrelid AND classid = 'pg_class'::regclass AND deptype = 'a'
  LEFT JOIN pg_class owner ON owner.oid = refobjid
  LEFT JOIN pg_attribute ON attrelid = refobjid AND attnum = refobjsubid`;

function toIndex(index: IndexDef): Index {
  const flags = index.type === 'fulltext' || index.type === 'spatial' ? [index.type] : [];
  const lengths = index.columnNames.map((name) => index.columns?.find((part) => part.name === name)?.length ?? null);
  // An index on a name that needs quotes is listed as one on an expression.
  const list = / USING btree \(((?:(?:"(?:[^"]|"")*"|\w+)(?:, )?)+)\)(?: WHERE (.*))?$/s.exec(index.expression ?? '');
  const names = list?.[1]!
    .match(/"(?:[^"]|"")*"|\w+/g)
    ?.map((name) => name.replace(/^"|"$/g, '').replaceAll('""', '"'));
  const isCustom =
    Boolean((index.expression && !list) || index.include || (index.type && flags.length === 0)) ||
    (index.columns ?? []).some(({ sort, nulls, collation }) => sort ?? nulls ?? collation);
  return {
    name: index.keyName,
    columns: names ?? index.columnNames,
    unique: index.unique,
    where: list?.[2] ?? index.where,
    flags,
    lengths: flags.length === 0 && lengths.some(Boolean) ? lengths : undefined,
    stored: { isCustom, isConstraint: index.constraint },
  };
}

class ServerReader {
  constructor(
    private readonly facts: DatabaseFacts,
    private readonly sequences: readonly Sequence[],
  ) {}

  table(table: DatabaseTable, schema = table.schema): Table {
    const name = this.shorten(schema === undefined ? table.name : `${schema}.${table.name}`);
    const primary = table.getPrimaryKey();
    const primaryKey = primary === undefined ? [] : toIndex(primary).columns;
    const indexes = table.getIndexes().filter((index) => !index.primary);
    const foreignKeys = Object.values(table.getForeignKeys()).map((key): ForeignKey => ({
      name: key.constraintName,
      columns: key.columnNames,
      foreignTable: this.shorten(key.referencedTableName),
      foreignColumns: key.referencedColumnNames,
      onDelete: key.deleteRule?.toUpperCase() as ForeignKey['onDelete'],
      onUpdate: key.updateRule?.toUpperCase() as ForeignKey['onUpdate'],
      stored: { isDeferred: key.deferMode === 'deferred' },
    }));
    return {
      name,
      columns: table.getColumns().map((column) => this.column(column, name, table.collation)),
      primaryKey,
      indexes: indexes.map(toIndex),
      foreignKeys,
      comment: table.comment || undefined,
      stored: { primaryKeyName: primary?.keyName },
    };
  }

  private column(column: NativeColumn, table: string, tableCollation: string | undefined): Column {
    const { platform } = this.facts;
    const { name, nullable, autoincrement } = column;
    // Doctrine 2 gives an id no default, and takes its values from a sequence of this name.
    const sequence = this.sequences.find(
      (candidate) => candidate.owner === `${table}.${name}` || candidate.name === `${table}_${name}_seq`,
    );
    const usesSequence = sequence !== undefined && !autoincrement && column.primary;
    const isText = platform === 'mysql' && /char|text/.test(column.type);
    const listed = {
      name,
      type: column.type + (platform === 'mysql' && column.unsigned ? ' unsigned' : ''),
      nullable,
      autoincrement: autoincrement || usesSequence,
      sequence: usesSequence
        ? { name: sequence.name, allocationSize: sequence.step, initialValue: sequence.start }
        : undefined,
      default: column.default ?? undefined,
      generated: /\b(stored|virtual)\b/i.test(String(column.generated))
        ? `generated always as ${String(column.generated)}`
        : undefined,
      comment: column.comment ?? undefined,
      collation: column.collation ?? undefined,
      tableCollation: isText ? tableCollation : undefined,
    };
    return storedColumn(listed, platform);
  }

  private shorten(name: string): string {
    const prefix = `${this.facts.defaultSchema}.`;
    return name.startsWith(prefix) ? name.slice(prefix.length) : name;
  }
}

async function loadTables(orm: NativeOrm): Promise<DatabaseTable[]> {
  const platform = orm.driver.getPlatform();
  const helper = platform.getSchemaHelper()!;
  const native = orm.driver.getConnection();
  // Its query of PostgreSQL's columns mixes up tables of one name in different schemas.
  const join = 'join pg_class pgc on cols.table_name = pgc.relname';
  const mended = `${join} and pgc.relnamespace = quote_ident(cols.table_schema)::regnamespace`;
  // Its query of MySQL's enums does not escape the names of the tables, and needs none.
  const names = /(?<=data_type = 'enum') and table_name in \(.*\)(?= and table_schema)/s;
  const connection = {
    execute: (sql: string, parameters?: unknown[]) =>
      native.execute(sql.replace(join, mended).replace(names, ''), parameters),
    getPlatform: () => platform,
  } as unknown as AbstractSqlConnection;
  const schema = new DatabaseSchema(platform, platform.getDefaultSchemaName()!);
  await helper.loadInformationSchema(schema, connection, await helper.getAllTables(connection));
  return schema.getTables();
}

async function readPostgreSql(connection: Connection, orm: NativeOrm): Promise<Catalog> {
  const sequences = await connection.fetchAll<Sequence>(SEQUENCES);
  const facts: DatabaseFacts = {
    platform: 'postgresql',
    defaultSchema: (await connection.fetchValue<string>('SELECT current_schema()')) ?? 'public',
    sequences: new Map(sequences.map(({ name, step }) => [name, step])),
  };
  const reader = new ServerReader(facts, sequences);
  return new Catalog(
    facts,
    (await loadTables(orm)).map((table) => reader.table(table)),
  );
}

/** On MySQL a schema is another database, which is read only when it is asked for. */
async function readMySql(connection: Connection, orm: NativeOrm, schemas: readonly string[]): Promise<Catalog> {
  const { rows } = await connection.execute('SELECT DATABASE(), @@lower_case_table_names, @@collation_database');
  const [database, foldsCase, fallback] = rows[0] as [string | null, number, string];
  if (database === null) {
    throw new SchemaError('no_database', `The connection "${connection.name}" names no database. Add one to its URL.`);
  }
  const own = await loadTables(orm);
  // A foreign key between texts needs one collation, so new tables take that of most of the others.
  const [commonest] = [...Map.groupBy(own, (table) => table.collation)].sort(
    ([, left], [, right]) => right.length - left.length,
  );
  const collation = commonest?.[0] ?? fallback;
  const facts: DatabaseFacts = { platform: 'mysql', defaultSchema: database, ignoresCase: foldsCase !== 0, collation };
  const reader = new ServerReader(facts, []);
  const catalog = new Catalog(
    facts,
    own.map((table) => reader.table(table)),
  );
  const existing = schemas.length === 0 ? [] : await connection.fetchColumn<string>('SHOW DATABASES');
  const use = (name: string): Promise<unknown> => connection.run(`USE ${connection.platform.quoteIdentifier(name)}`);
  for (const schema of existing.filter((name) => name !== database && schemas.includes(name))) {
    await connection.withSession(async () => {
      await use(schema);
      const tables = await loadTables(orm).finally(() => use(database));
      tables.forEach((table) => catalog.set(reader.table(table, schema)));
    });
  }
  return catalog;
}

/** The tables of a PostgreSQL or MySQL database, as MikroORM reads them. */
export function readServerCatalog(
  connection: Connection,
  orm: NativeOrm,
  schemas: readonly string[],
): Promise<Catalog> {
  return connection.platform.name === 'mysql' ? readMySql(connection, orm, schemas) : readPostgreSql(connection, orm);
}
