import { OrmError } from '../OrmError.ts';
import { EMPTY_LIST, writeEmptyLists } from './emptyLists.ts';
import type { Platform, PlatformName } from './Platform.ts';

/** Values for `?` in order, or for `:name`. An array stands for a list, as in `IN (?)`. */
export type SqlParameters = readonly unknown[] | Readonly<Record<string, unknown>>;

const COMMENTS = String.raw`--[^\n]*|/\*[^]*?\*/`;
const PLACEHOLDERS = String.raw`::|\?\??|(?<![\w\]]):[A-Za-z_]\w*`;

/** Text that is passed over, then the placeholders. */
const TOKENS: Record<PlatformName, RegExp> = {
  sqlite: new RegExp(String.raw`'[^']*'|"[^"]*"|\x60[^\x60]*\x60|\[[^\]]*\]|${COMMENTS}|${PLACEHOLDERS}`, 'g'),
  postgresql: new RegExp(
    String.raw`\b[eE]'(?:[^'\\]|\\[^]|'')*'|'[^']*'|"[^"]*"|(\$(?:[A-Za-z_]\w*)?\$)[^]*?\1|${COMMENTS}|${PLACEHOLDERS}`,
    'g',
  ),
  mysql: new RegExp(
    String.raw`'(?:[^'\\]|\\[^])*'|"(?:[^"\\]|\\[^])*"|\x60[^\x60]*\x60|#[^\n]*|--\s[^\n]*|/\*[^]*?\*/|${PLACEHOLDERS}`,
    'g',
  ),
};

/** Rewrites `?` and `:name` as the driver's placeholders, and lists the values for them. `??` is a plain `?`. */
export function bindParameters(
  source: string,
  given: SqlParameters,
  platform: Platform,
  convert: (value: unknown) => unknown,
): { sql: string; parameters: unknown[] } {
  const parameters: unknown[] = [];
  const positional = Array.isArray(given) ? (given as readonly unknown[]) : undefined;
  const bind = (value: unknown): string => platform.placeholder(parameters.push(convert(value)));
  let used = 0;
  const sql = source.replace(TOKENS[platform.name], (token) => {
    if (token === '??') {
      return '?';
    }
    if (token !== '?' && !/^:\w/.test(token)) {
      return token;
    }
    const key = token === '?' ? used++ : token.slice(1);
    const isGiven = (token === '?') === (positional !== undefined) && Object.hasOwn(given, key);
    const value = isGiven ? (given as Record<string, unknown>)[key] : undefined;
    if (value === undefined) {
      const name = token === '?' ? `number ${used}` : token;
      throw new OrmError(
        'invalid_parameter',
        `The parameter ${name} has no value. For NULL, pass null.\n    ${source}`,
      );
    }
    if (!Array.isArray(value)) {
      return bind(value);
    }
    return value.length === 0 ? EMPTY_LIST : value.map(bind).join(', ');
  });
  if (positional !== undefined && used < positional.length) {
    throw new OrmError(
      'invalid_parameter',
      `The statement has ${used} "?" and was given ${positional.length} values.\n    ${source}`,
    );
  }
  return { sql: writeEmptyLists(sql, platform), parameters };
}
