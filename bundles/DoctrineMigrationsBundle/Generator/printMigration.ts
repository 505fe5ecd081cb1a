import { printCall, printProperty } from './printCall.ts';

type Calls = ReadonlyArray<readonly [method: string, ...values: unknown[]]>;

export interface MigrationDraft {
  readonly description?: string | undefined;
  readonly connection?: string | undefined;
  readonly up?: Calls;
  readonly down?: Calls;
}

function printMethod(name: string, calls: Calls, hint: string): string {
  const lines = calls.map(([method, ...values]) => printCall(`schema.${method}`, values, '    '));
  const [parameter, body] = lines.length === 0 ? ['_schema', `    // ${hint}`] : ['schema', lines.join('\n')];
  return `  override ${name}(${parameter}: Schema): void {\n${body}\n  }`;
}

/** The source of a migration. */
export function printMigration(
  className: string,
  { description = '', connection, up = [], down = [] }: MigrationDraft,
): string {
  const members = [
    [printProperty('description', description), ...(connection ? [printProperty('connection', connection)] : [])].join(
      '\n',
    ),
    printMethod('up', up, 'List the changes: addColumn(), addSql(), run() and so on.'),
    printMethod('down', down, 'List the changes that undo them, or remove this method if none can.'),
  ];
  return `import { Migration, type Schema } from 'partita/orm';\n\nexport class ${className} extends Migration {\n${members.join('\n\n')}\n}\n`;
}
