import type { Column } from '../model/definitions.ts';

const kindOf = ({ type }: Column): string => type.replace(/(tz)?(_immutable)?$/, '');

/** A decimal is stored as an integer, as a float whose first 15 digits count, or as the bytes of its text. */
function decimalAsText(quoted: string, scale: number): string {
  const text = `cast(${quoted} as text)`;
  if (scale === 0) {
    return text;
  }
  const zeros = '0'.repeat(scale);
  const exponent = `cast(substr(printf('%.14e', abs(${quoted})), 18) as integer)`;
  const exact = `min(${scale}, max(1, 14 - ${exponent}))`;
  const float = `printf('%.*f', ${exact}, ${quoted}) || substr('${zeros}', ${exact} + 1)`;
  return `case typeof(${quoted}) when 'integer' then ${quoted} || '.${zeros}' when 'real' then ${float} else ${text} end`;
}

/**
 * The expression that gives a column's values the form of its new type. SQLite would keep the old form, which no
 * search finds.
 */
export function sqliteCast(quoted: string, from: Column, to: Column): string {
  const [before, after] = [kindOf(from), kindOf(to)];
  if (before !== after && /^date(time)?$/.test(before) && /^(date|time|datetime)$/.test(after)) {
    return `coalesce(${after}(${quoted}), ${quoted})`;
  }
  if (before !== 'decimal') {
    return quoted;
  }
  const [scale, newScale] = [from.scale ?? 0, to.scale ?? 0];
  if (/^(string|ascii_string|text)$/.test(after)) {
    return decimalAsText(quoted, scale);
  }
  if (after !== 'decimal' || newScale === scale) {
    return quoted;
  }
  if (newScale < scale) {
    return `case typeof(${quoted}) when 'real' then round(${quoted}, ${newScale}) else ${quoted} end`;
  }
  const zeros = (scale === 0 ? '.' : '') + '0'.repeat(newScale - scale);
  return `case typeof(${quoted}) when 'blob' then cast(${quoted} || '${zeros}' as blob) else ${quoted} end`;
}
