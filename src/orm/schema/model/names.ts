import { crc32 } from 'node:zlib';
import type { ForeignKeyDefinition, IndexDefinition } from './definitions.ts';

const LONGEST_NAME = 63;

/** The name that Doctrine makes up, so that both tools arrive at the same schema. */
function generatedName(prefix: string, table: string, columns: readonly string[]): string {
  const hashes = [table, ...columns].map((name) => crc32(name).toString(16));
  return `${prefix}_${hashes.join('')}`.toUpperCase().slice(0, LONGEST_NAME);
}

export function indexName(table: string, { columns, unique }: IndexDefinition): string {
  return generatedName(unique ? 'uniq' : 'idx', table, columns);
}

export function foreignKeyName(table: string, { columns }: ForeignKeyDefinition): string {
  return generatedName('fk', table, columns);
}

/** The name, with a number if it is taken. A renamed column leaves the names of its index and key behind. */
export function freeName(name: string, taken: ReadonlyArray<{ readonly name: string }>): string {
  let free = name;
  for (let count = 2; taken.some((other) => sameName(other.name, free)); count++) {
    free = `${name.slice(0, LONGEST_NAME - 4)}_${count}`;
  }
  return free;
}

export function sameName(left: string, right: string): boolean {
  return left.toLowerCase() === right.toLowerCase();
}

export function sameNames(left: readonly string[], right: readonly string[]): boolean {
  return left.length === right.length && left.every((name, at) => sameName(name, right[at]!));
}

/** The item of exactly that name, or else one whose name differs in case only. */
export function findNamed<T extends { readonly name: string }>(items: readonly T[], name: string): T | undefined {
  return items.find((item) => item.name === name) ?? items.find((item) => sameName(item.name, name));
}

export function splitName(table: string): { name: string; schema?: string } {
  const dot = table.indexOf('.');
  return dot === -1 ? { name: table } : { schema: table.slice(0, dot), name: table.slice(dot + 1) };
}
