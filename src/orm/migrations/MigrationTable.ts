import type { Connection } from '../connection/Connection.ts';
import { splitName } from '../schema/model/names.ts';
import type { SchemaEditor } from '../schema/SchemaEditor.ts';
import { SchemaError } from '../schema/SchemaError.ts';

const FORMAT = 1;

/** The table that lists the executed migrations. Every later release has to open it, so it may only gain columns. */
export class MigrationTable {
  private readonly quoted: string;

  constructor(
    private readonly connection: Connection,
    readonly name: string,
  ) {
    this.quoted = connection.platform.quoteTable(splitName(name));
  }

  /** When each version was executed, in UTC. Reading creates nothing. */
  async read(): Promise<Map<string, string>> {
    if (!(await this.exists())) {
      return new Map();
    }
    const rows = await this.connection.fetchAll(`SELECT * FROM ${this.quoted} ORDER BY version`);
    if (rows.some(({ format }) => format !== FORMAT)) {
      throw new SchemaError(
        'invalid_migration',
        `The table "${this.name}" was written by a later release of Partita or by another tool. Upgrade, or choose another table_name.`,
      );
    }
    return new Map(rows.map((row) => [String(row.version), String(row.executed_at)]));
  }

  async create(editor: SchemaEditor): Promise<void> {
    if (!(await this.exists())) {
      const columns = [
        { name: 'version', type: 'string', length: 191, collation: 'utf8mb4_bin' },
        { name: 'executed_at', type: 'datetime' },
        { name: 'format', type: 'smallint' },
      ] as const;
      await editor.apply([['createTable', this.name, { columns, primaryKey: ['version'] }]]);
    }
  }

  async add(version: string): Promise<void> {
    const sql = `INSERT INTO ${this.quoted} (version, executed_at, format) VALUES (?, ?, ?)`;
    await this.connection.executeStatement(sql, [version, new Date(), FORMAT]);
  }

  async remove(version: string): Promise<void> {
    await this.connection.executeStatement(`DELETE FROM ${this.quoted} WHERE version = ?`, [version]);
  }

  private async exists(): Promise<boolean> {
    const { schema = null, name } = splitName(this.name);
    const queries: Record<string, [string, unknown[]]> = {
      sqlite: ['SELECT 1 FROM sqlite_master WHERE name = ? COLLATE NOCASE', [this.name.replace('.', '__')]],
      postgresql: [
        'SELECT 1 FROM pg_tables WHERE schemaname = coalesce(?, current_schema()) AND tablename = ?',
        [schema, name],
      ],
      mysql: [
        'SELECT 1 FROM information_schema.tables WHERE table_schema = coalesce(?, DATABASE()) AND table_name = ?',
        [schema, name],
      ],
    };
    return (await this.connection.fetchValue(...queries[this.connection.platform.name]!)) !== null;
  }
}
