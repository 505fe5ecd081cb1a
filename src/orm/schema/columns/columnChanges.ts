import type { PlatformName } from '../../connection/Platform.ts';
import type { Column } from '../model/definitions.ts';
import { sameName } from '../model/names.ts';
import { asListed, sameDefault } from './defaults.ts';
import { canonicalType, sqlTypeOf } from './sqlTypes.ts';

export type ColumnChange = 'type' | 'nullable' | 'default' | 'autoincrement' | 'comment' | 'collation';

/** Each platform has collations of its own. One that belongs to another platform is left out. */
export function collationOf({ collation }: Pick<Column, 'collation'>, platform: PlatformName): string | undefined {
  const isSqlite = /^(binary|nocase|rtrim)$/i.test(collation ?? '');
  const isMySql = /^[a-z\d]+_(\w+_)?(ci|cs|ks|bin)$/i.test(collation ?? '');
  return platform === (isSqlite ? 'sqlite' : isMySql ? 'mysql' : 'postgresql') ? collation : undefined;
}

function changesCollation(from: Column, to: Column, platform: PlatformName): boolean {
  const [before = '', after = ''] = [from, to].map((column) =>
    collationOf(column, platform)?.replace('utf8mb3', 'utf8'),
  );
  if (platform !== 'mysql') {
    return !sameName(before, after);
  }
  // Every text column has a collation there, so only one that is asked for can be wrong.
  const charset = to.charset?.replace('utf8mb3', 'utf8');
  const isComparable = from.stored === undefined || from.collation !== undefined;
  const hasCharset = charset === undefined || sameName(charset, from.charset ?? before.split('_')[0]!);
  return isComparable && (after === '' ? !hasCharset : !sameName(before, after));
}

function changesGeneration(from: Column, to: Column, platform: PlatformName): boolean {
  if (platform === 'sqlite' && from.stored !== undefined && sameName(from.stored.type, 'integer')) {
    // As the primary key it takes a value or makes one up, with and without the keyword.
    return false;
  }
  return Boolean(from.autoincrement) !== Boolean(to.autoincrement);
}

export function sameComment(from: { comment?: string }, to: { comment?: string }, platform: PlatformName): boolean {
  return platform === 'sqlite' || asListed(from.comment ?? '', platform) === asListed(to.comment ?? '', platform);
}

/** What a platform has to change to turn one column into the other. */
export function columnChanges(from: Column, to: Column, platform: PlatformName): Set<ColumnChange> {
  const [before, after] = [from, to].map((column) => canonicalType(sqlTypeOf(column, platform), platform));
  // Doctrine gives these no default on MySQL.
  const lacksDefault =
    platform === 'mysql' && from.stored !== undefined && from.default === undefined && /(text|blob)$/.test(before!);
  const changes: Record<ColumnChange, boolean> = {
    type: before !== after || from.columnDefinition !== to.columnDefinition,
    nullable: Boolean(from.nullable) !== Boolean(to.nullable),
    default: !(lacksDefault && to.type !== 'simple_array') && !sameDefault(from, to, platform),
    autoincrement: changesGeneration(from, to, platform),
    comment: !sameComment(from, to, platform),
    collation: changesCollation(from, to, platform),
  };
  return new Set((Object.keys(changes) as ColumnChange[]).filter((change) => changes[change]));
}

/** Whether a change of type can round or cut values. Where a value plainly does not fit, the database refuses. */
export function mayLoseValues(from: Column, to: Column, platform: PlatformName): boolean {
  if (!columnChanges(from, to, platform).has('type')) {
    return false;
  }
  const integers = ['boolean', 'smallint', 'integer', 'bigint'];
  if (to.sqlType?.[platform] !== undefined || to.columnDefinition !== undefined) {
    return true;
  }
  if (from.type === 'decimal' && to.type === 'decimal') {
    return (to.scale ?? 0) < (from.scale ?? 0);
  }
  if (to.type === 'string' || to.type === 'text') {
    const size = ({ type, length }: Column): number => length ?? (type === 'text' ? Infinity : 255);
    return from.type === 'blob' || from.type === 'binary' || size(to) < size(from);
  }
  return !(integers.includes(from.type) && integers.indexOf(to.type) >= integers.indexOf(from.type));
}
