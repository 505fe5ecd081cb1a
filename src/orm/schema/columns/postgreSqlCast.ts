import type { Column } from '../model/definitions.ts';
import { isNumeric, isTemporal, sqlTypeOf } from './sqlTypes.ts';

/**
 * The USING expression that converts a column's values to a new type, or undefined where PostgreSQL converts them
 * itself. A cast to a shorter string would cut them, whereas its own conversion fails.
 */
export function postgreSqlCast(quoted: string, from: Column, to: Column): string | undefined {
  const [before, after] = [from, to].map((column) => sqlTypeOf(column, 'postgresql')) as [string, string];
  const isText = /^(text|(var)?char)\b/.test(after);
  if (before === 'bytea' || after === 'bytea') {
    const text = before === 'bytea' ? `convert_from(${quoted}, 'UTF8')` : `${quoted}::text`;
    return after === 'bytea' ? `convert_to(${text}, 'UTF8')` : isText ? text : `${text}::${after}`;
  }
  if (from.type === 'boolean' && isNumeric(to)) {
    return `${quoted}::int`;
  }
  if (isNumeric(from) && to.type === 'boolean') {
    return `${quoted} <> 0`;
  }
  const isKin =
    (isNumeric(from) && isNumeric(to)) || (isTemporal(from) && isTemporal(to) && from.type.startsWith('datetime'));
  return isText || isKin ? undefined : `${quoted}::text::${after}`;
}
