import type { PlatformName } from '../connection/Platform.ts';
import type { ColumnDefinition, TableDefinition } from './model/definitions.ts';
import { findNamed, splitName } from './model/names.ts';

const LONGEST_NAME: Readonly<Record<PlatformName, number>> = { sqlite: Infinity, postgresql: 63, mysql: 64 };

function fitsType({ type, length = 255, default: value }: ColumnDefinition): boolean {
  const text = String(value);
  if (value === undefined) {
    return true;
  }
  if (type === 'smallint' || type === 'integer' || type === 'bigint') {
    return /^-?\d+$/.test(text);
  }
  if (type === 'decimal' || type === 'float') {
    return text.trim() !== '' && Number.isFinite(Number(text));
  }
  if (type === 'boolean') {
    return /^(true|false|1|0)$/i.test(text);
  }
  return type !== 'string' || [...text].length <= length;
}

function faultsOf(table: TableDefinition, platform: PlatformName): string[] {
  const { name, columns, indexes = [], foreignKeys = [] } = table;
  const faults: string[] = [];
  for (const own of [splitName(name).name, ...[...columns, ...indexes].flatMap((item) => item.name ?? [])]) {
    if (Buffer.byteLength(own) > LONGEST_NAME[platform]) {
      faults.push(
        `The name "${own}" in "${name}" is longer than the ${LONGEST_NAME[platform]} bytes that the database keeps. Shorten it.`,
      );
    }
  }
  for (const column of columns) {
    if (!fitsType(column)) {
      faults.push(`The default of "${name}.${column.name}" does not fit its type, ${column.type}.`);
    }
    if ((column.scale ?? 0) > (column.precision ?? 10)) {
      faults.push(`The scale of "${name}.${column.name}" is above its precision, which counts all the digits.`);
    }
  }
  for (const key of foreignKeys.filter(({ onDelete }) => onDelete === 'SET NULL')) {
    for (const column of key.columns.filter((candidate) => !findNamed(columns, candidate)?.nullable)) {
      faults.push(`"${name}.${column}" is set to null on delete, but is not nullable. Make it so, or change onDelete.`);
    }
  }
  return faults;
}

/** The faults of a mapping that loads, which show only when its tables are created or used. */
export function findMappingFaults(tables: readonly TableDefinition[], platform: PlatformName): string[] {
  const faults = tables.flatMap((table) => faultsOf(table, platform));
  const owners = new Map<string, string>();
  for (const { name: table, indexes = [] } of tables) {
    for (const name of indexes.flatMap((index) => index.name ?? [])) {
      // Only on MySQL does each table have index names of its own.
      const key = `${platform === 'mysql' ? table : splitName(table).schema}\0${name.toLowerCase()}`;
      if (owners.has(key)) {
        faults.push(
          `The index name "${name}" is used in "${owners.get(key)}" and in "${table}". Rename one, or leave the name out.`,
        );
      }
      owners.set(key, table);
    }
  }
  return faults;
}
