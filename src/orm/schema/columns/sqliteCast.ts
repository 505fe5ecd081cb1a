import type { Column } from '../model/definitions.ts';

const TEXT = /^(string|ascii_string|text)$/;
const BYTES = /^(binary|blob)$/;
const TEMPORAL = /^(date|time|datetime)$/;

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

function fromText(quoted: string, kind: string): string {
  if (TEMPORAL.test(kind)) {
    // Its functions would take a plain number for a Julian day, and 30 February for a day in March.
    const day = `substr(${quoted}, 1, 10)`;
    return `case when date(${day}) = ${day} then coalesce(${kind}(${quoted}), ${quoted}) else ${quoted} end`;
  }
  if (kind === 'decimal') {
    // As a float it would lose digits.
    const digits = `length(trim(replace(${quoted}, '.', ''), '+-0'))`;
    return `case when ${digits} > 15 then cast(${quoted} as blob) else ${quoted} end`;
  }
  return BYTES.test(kind) ? `cast(${quoted} as blob)` : quoted;
}

/**
 * The expression that gives a column's values the form of its new type. SQLite would keep the old form, which no
 * search finds.
 */
export function sqliteCast(quoted: string, from: Column, to: Column): string {
  const [before, after] = [kindOf(from), kindOf(to)];
  if (before !== after && /^date(time)?$/.test(before) && TEMPORAL.test(after)) {
    return `coalesce(${after}(${quoted}), ${quoted})`;
  }
  // A type that no mapping knows is read as text, and may hold anything.
  if (TEXT.test(before) && from.sqlType?.sqlite === undefined) {
    return fromText(quoted, after);
  }
  if (BYTES.test(before) && TEXT.test(after) && to.sqlType?.sqlite === undefined) {
    return `cast(${quoted} as text)`;
  }
  if (/^(decimal|float)$/.test(before) && /^(smallint|integer|bigint)$/.test(after)) {
    return `case typeof(${quoted}) when 'real' then round(${quoted}) else ${quoted} end`;
  }
  if (before !== 'decimal') {
    return quoted;
  }
  const [scale, newScale] = [from.scale ?? 0, to.scale ?? 0];
  if (TEXT.test(after)) {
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
