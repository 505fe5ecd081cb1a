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
  const same = (left = '', right = ''): boolean =>
    sameName(left.replace('utf8mb3', 'utf8'), right.replace('utf8mb3', 'utf8'));
  const [before, after] = [collationOf(from, platform), collationOf(to, platform)];
  if (platform !== 'mysql') {
    return !same(before, after);
  }
  if (from.stored === undefined) {
    return !same(before, after) || !same(from.charset, to.charset);
  }
  const effective = before ?? from.stored.tableCollation;
  if (after === undefined && to.charset === undefined) {
    return before !== undefined;
  }
  return (
    effective !== undefined &&
    !(after === undefined ? same(effective.split('_')[0], to.charset) : same(effective, after))
  );
}

export function sameComment(from: { comment?: string }, to: { comment?: string }, platform: PlatformName): boolean {
  return platform === 'sqlite' || asListed(from.comment ?? '', platform) === asListed(to.comment ?? '', platform);
}

/** What a platform has to change to turn one column into the other. */
export function columnChanges(from: Column, to: Column, platform: PlatformName): Set<ColumnChange> {
  const [before, after] = [from, to].map((column) => canonicalType(sqlTypeOf(column, platform), platform));
  const changes: Record<ColumnChange, boolean> = {
    type: before !== after || from.columnDefinition !== to.columnDefinition,
    nullable: Boolean(from.nullable) !== Boolean(to.nullable),
    default: !sameDefault(from, to, platform),
    autoincrement: Boolean(from.autoincrement) !== Boolean(to.autoincrement),
    comment: !sameComment(from, to, platform),
    collation: changesCollation(from, to, platform),
  };
  return new Set((Object.keys(changes) as ColumnChange[]).filter((change) => changes[change]));
}

/** The changes that a stored column needs to serve a mapping. What Doctrine does otherwise, to no harm, is let be. */
export function neededChanges(stored: Column, mapped: Column, platform: PlatformName): Set<ColumnChange> {
  const changes = columnChanges(stored, mapped, platform);
  const isLarge = mapped.type === 'text' || mapped.type === 'blob';
  const tolerated: Partial<Record<ColumnChange, boolean>> = {
    default: platform === 'mysql' && isLarge && (stored.default ?? stored.defaultSql) === undefined,
    collation: platform === 'mysql' && collationOf(mapped, platform) === undefined && mapped.charset === undefined,
    // On SQLite an integer key makes up its values without the keyword too.
    autoincrement:
      platform === 'sqlite' ? mapped.autoincrement : platform === 'postgresql' && mapped.sequence !== undefined,
  };
  return new Set([...changes].filter((change) => !tolerated[change]));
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
    // Beside its digits, a decimal may have a sign, a point and a zero before it.
    const size = ({ type, length, precision = 10 }: Column): number =>
      type === 'decimal' ? precision + 3 : (length ?? (type === 'text' ? Infinity : 255));
    return (
      from.type === 'blob' || from.type === 'binary' || size(to) < size(from) || (Boolean(to.fixed) && !from.fixed)
    );
  }
  if (to.type === 'decimal' || to.type === 'float') {
    return from.type !== 'smallint' && from.type !== 'integer';
  }
  if (/^date(_immutable)?$/.test(from.type) && to.type.startsWith('datetime')) {
    return false;
  }
  return !(integers.includes(from.type) && integers.indexOf(to.type) >= integers.indexOf(from.type));
}
