import { didYouMean } from '../../../support/index.ts';
import type { ColumnDefinition, ForeignKeyDefinition, IndexDefinition, TableDefinition } from '../model/definitions.ts';
import { SchemaError } from '../SchemaError.ts';
import type { Change } from './Change.ts';

interface Keys<T> {
  readonly what: string;
  readonly required: ReadonlyArray<keyof T & string>;
  readonly optional: ReadonlyArray<keyof T & string>;
}

const COLUMN: Keys<ColumnDefinition> = {
  what: 'A column',
  required: ['name', 'type'],
  optional: [
    'length',
    'precision',
    'scale',
    'nullable',
    'default',
    'defaultSql',
    'autoincrement',
    'sequence',
    'fixed',
    'unsigned',
    'jsonb',
    'comment',
    'charset',
    'collation',
    'sqlType',
    'columnDefinition',
  ],
};
const INDEX: Keys<IndexDefinition> = {
  what: 'An index',
  required: ['columns'],
  optional: ['name', 'unique', 'where', 'flags', 'lengths'],
};
const FOREIGN_KEY: Keys<ForeignKeyDefinition> = {
  what: 'A foreign key',
  required: ['columns', 'foreignTable', 'foreignColumns'],
  optional: ['name', 'onDelete', 'onUpdate'],
};
const TABLE: Keys<TableDefinition> = {
  what: 'The definition',
  required: ['columns'],
  optional: ['primaryKey', 'indexes', 'foreignKeys', 'comment', 'charset', 'collation', 'engine'],
};

function check<T extends object>(table: string, definition: T, { what, required, optional }: Keys<T>): void {
  const known: string[] = [...required, ...optional];
  const unknown = Object.keys(definition).find((key) => !known.includes(key));
  const missing = required.find((key) => definition[key] === undefined);
  if (unknown !== undefined || missing !== undefined) {
    const fault =
      unknown === undefined ? `needs "${missing}".` : `has the unknown key "${unknown}".${didYouMean(unknown, known)}`;
    throw new SchemaError('invalid_change', `${what} of "${table}" ${fault}`);
  }
}

/** Migrations run without a type check, and a misspelt key would make a wrong table for good. */
export function checkKeys(change: Change): void {
  switch (change[0]) {
    case 'createTable': {
      const [, table, definition] = change;
      check(table, definition as TableDefinition, TABLE);
      definition.columns.forEach((column) => check(table, column, COLUMN));
      definition.indexes?.forEach((index) => check(table, index, INDEX));
      return definition.foreignKeys?.forEach((key) => check(table, key, FOREIGN_KEY));
    }
    case 'addColumn':
    case 'changeColumn':
      return check(change[1], change[2], COLUMN);
    case 'addIndex':
      return check(change[1], change[2], INDEX);
    case 'addForeignKey':
      return check(change[1], change[2], FOREIGN_KEY);
  }
}
