import type { Platform } from './Platform.ts';

/** Stands for a list with no values until `writeEmptyLists` has run. No SQL holds this character. */
export const EMPTY_LIST = '\u0001';

const COMPARISON = new RegExp(String.raw`\b(NOT\s+)?IN\s*\(\s*${EMPTY_LIST}\s*\)`, 'gi');

/** SQL has no empty list, and with `(NULL)` in its place `NOT IN` would hold for no row instead of for all. */
export function writeEmptyLists(sql: string, { name }: Platform): string {
  if (!sql.includes(EMPTY_LIST)) {
    return sql;
  }
  const write = (_: string, not = ''): string => {
    if (name === 'postgresql') {
      return not === '' ? "= ANY('{}')" : "<> ALL('{}')";
    }
    return `${not}IN (${name === 'mysql' ? 'SELECT NULL FROM DUAL WHERE 1 = 0' : ''})`;
  };
  return sql.replace(COMPARISON, write).replaceAll(EMPTY_LIST, 'NULL');
}
