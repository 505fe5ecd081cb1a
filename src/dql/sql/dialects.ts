import type { PlatformName } from '../FunctionNode.ts';
import type { TrimSide } from '../syntax/ast.ts';

export const DATE_UNITS = ['second', 'minute', 'hour', 'day', 'week', 'month', 'year'] as const;
export type DateUnit = (typeof DATE_UNITS)[number];

type SqlFunction = (...values: string[]) => string;

/** What differs between the databases. */
export interface Dialect {
  readonly name: PlatformName;
  /** By their names in DQL. One that is not listed is written as in DQL. */
  readonly functions: Readonly<Record<string, SqlFunction>>;
  readonly true: string;
  readonly false: string;
  /** What joins the entities of a FROM list, such that later joins can refer to all of them. */
  readonly crossJoin: string;
  /** The LIMIT that lets all rows pass, for an OFFSET alone. */
  readonly noLimit: string;
  identifier(name: string): string;
  string(text: string): string;
  trim(side: TrimSide, character: string | undefined, text: string): string;
  shiftDate(date: string, sign: '+' | '-', amount: string, unit: DateUnit): string;
  lock(mode: 'read' | 'write', tables: readonly string[]): string;
}

const standard = {
  true: '1',
  false: '0',
  crossJoin: ' CROSS JOIN ',
  identifier: (name) => `"${name.replaceAll('"', '""')}"`,
  string: (text) => `'${text.replaceAll("'", "''")}'`,
  trim: (side, character, text) => `TRIM(${side} ${character ?? "' '"} FROM ${text})`,
} satisfies Partial<Dialect>;

const BIT_FUNCTIONS: Record<string, SqlFunction> = {
  BIT_AND: (left, right) => `((${left}) & (${right}))`,
  BIT_OR: (left, right) => `((${left}) | (${right}))`,
};

/** LOCATE with its optional start, from a function that searches from the beginning. */
function locateWith(search: SqlFunction): SqlFunction {
  return (needle, text, start?: string) => {
    if (start === undefined || start === '1') {
      return search(text, needle);
    }
    const found = search(`SUBSTR(${text}, ${start})`, needle);
    return `(CASE WHEN ${found} > 0 THEN ${found} + (${start}) - 1 ELSE 0 END)`;
  };
}

const sqlite: Dialect = {
  ...standard,
  name: 'sqlite',
  // SQLite takes CROSS JOIN as an order not to choose the order of the tables.
  crossJoin: ', ',
  noLimit: '-1',
  functions: {
    ...BIT_FUNCTIONS,
    BYTEWISE: (text) => `((${text}) COLLATE BINARY)`,
    CONCAT: (...parts) => `(${parts.map((part) => `(${part})`).join(' || ')})`,
    COALESCE: (...values) => (values.length === 1 ? `(${values[0]})` : `COALESCE(${values.join(', ')})`),
    SUBSTRING: (...values) => `SUBSTR(${values.join(', ')})`,
    LOCATE: locateWith((text, needle) => `INSTR(${text}, ${needle})`),
    MOD: (left, right) => `((${left}) % (${right}))`,
    DATE_DIFF: (left, right) => `(JULIANDAY(${left}, 'start of day') - JULIANDAY(${right}, 'start of day'))`,
    CURRENT_DATE: () => 'CURRENT_DATE',
    CURRENT_TIME: () => 'CURRENT_TIME',
    CURRENT_TIMESTAMP: () => 'CURRENT_TIMESTAMP',
  },
  trim(side, character, text) {
    const name = { LEADING: 'LTRIM', TRAILING: 'RTRIM', BOTH: 'TRIM' }[side];
    return `${name}(${text}${character === undefined ? '' : `, ${character}`})`;
  },
  shiftDate(date, sign, amount, unit) {
    const name = ['second', 'minute', 'hour'].includes(unit) ? 'DATETIME' : 'DATE';
    const [factor, step] = unit === 'week' ? [7, 'day'] : [1, unit];
    return `${name}(${date}, (${sign}${factor} * (${amount})) || ' ${step}')`;
  },
  // A transaction locks the whole file.
  lock: () => '',
};

const UTC_NOW = "CURRENT_TIMESTAMP AT TIME ZONE 'UTC'";

const postgresql: Dialect = {
  ...standard,
  name: 'postgresql',
  true: 'TRUE',
  false: 'FALSE',
  noLimit: 'ALL',
  functions: {
    ...BIT_FUNCTIONS,
    BYTEWISE: (text) => `(CAST(${text} AS text) COLLATE "C")`,
    CONCAT: (...parts) => `(${parts.map((part) => `CAST(${part} AS text)`).join(' || ')})`,
    SUBSTRING: (...values) => `SUBSTR(${values.join(', ')})`,
    LOCATE: locateWith((text, needle) => `STRPOS(${text}, ${needle})`),
    DATE_DIFF: (left, right) => `(CAST(${left} AS date) - CAST(${right} AS date))`,
    CURRENT_DATE: () => `CAST(${UTC_NOW} AS date)`,
    CURRENT_TIME: () => `CAST(DATE_TRUNC('second', ${UTC_NOW}) AS time)`,
    CURRENT_TIMESTAMP: () => `DATE_TRUNC('second', ${UTC_NOW})`,
  },
  // The E form means the same whatever standard_conforming_strings says.
  string: (text) =>
    text.includes('\\') ? `E${standard.string(text.replaceAll('\\', '\\\\'))}` : standard.string(text),
  shiftDate: (date, sign, amount, unit) => `(CAST(${date} AS timestamp) ${sign} (${amount}) * INTERVAL '1 ${unit}')`,
  lock: (mode, tables) => ` FOR ${mode === 'read' ? 'SHARE' : 'UPDATE'} OF ${tables.join(', ')}`,
};

const mysql: Dialect = {
  ...standard,
  name: 'mysql',
  noLimit: '18446744073709551615',
  functions: {
    ...BIT_FUNCTIONS,
    BYTEWISE: (text) => `CAST(CONVERT(${text} USING utf8mb4) AS BINARY)`,
    LENGTH: (text) => `CHAR_LENGTH(${text})`,
    DATE_DIFF: (left, right) => `DATEDIFF(${left}, ${right})`,
    CURRENT_DATE: () => 'UTC_DATE()',
    CURRENT_TIME: () => 'UTC_TIME()',
    CURRENT_TIMESTAMP: () => 'UTC_TIMESTAMP()',
  },
  identifier: (name) => `\`${name.replaceAll('`', '``')}\``,
  string: (text) => standard.string(text.replaceAll('\\', '\\\\')),
  shiftDate: (date, sign, amount, unit) =>
    `${sign === '+' ? 'DATE_ADD' : 'DATE_SUB'}(${date}, INTERVAL (${amount}) ${unit.toUpperCase()})`,
  lock: (mode) => (mode === 'read' ? ' LOCK IN SHARE MODE' : ' FOR UPDATE'),
};

export const DIALECTS: Readonly<Record<PlatformName, Dialect>> = { sqlite, postgresql, mysql };

/** The end of a SELECT that takes a window of its rows. Both numbers are whole. */
export function limitClause(platform: PlatformName, offset: number, limit: number | null): string {
  if (offset === 0) {
    return limit === null ? '' : ` LIMIT ${limit}`;
  }
  return ` LIMIT ${limit ?? DIALECTS[platform].noLimit} OFFSET ${offset}`;
}
