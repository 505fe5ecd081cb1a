import { isPlainObject, setOwn } from '../../support/index.ts';
import { type DataProblem, type Reader, TEMPLATES } from './Reading.ts';

const BOOLEANS = new Map([
  ...['1', 'true', 'on', 'yes'].map((text) => [text, true] as const),
  ...['0', 'false', 'off', 'no'].map((text) => [text, false] as const),
]);
const MOMENT = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:\d\d)?)?$/;

type Convert = (data: unknown, text: string | undefined) => unknown;

/** `convert` gets the data, and beside it the trimmed text when the data comes from a query or a form. */
function scalar(
  convert: Convert,
  problem: Pick<DataProblem, 'template' | 'parameters'> & Partial<DataProblem>,
): Reader {
  return (data, path, { fromText, problems }) => {
    const value = convert(data, fromText && typeof data === 'string' ? data.trim() : undefined);
    if (value === undefined) {
      problems.push({ code: 'invalid_type', ...problem, path, value: data });
    }
    return value;
  };
}

function typed(type: string, convert: Convert): Reader {
  return scalar(convert, { template: TEMPLATES.type, parameters: { type } });
}

function toNumber(data: unknown, text: string | undefined): number | undefined {
  const value = text !== undefined && /^[+-]?\d+(\.\d+)?$/.test(text) ? Number(text) : data;
  // Past the safe range, the number would be another than the digits that were sent.
  const limit = text === undefined ? Number.MAX_VALUE : Number.MAX_SAFE_INTEGER;
  return typeof value === 'number' && Math.abs(value) <= limit ? value : undefined;
}

function toBigInt(data: unknown, text = data): bigint | undefined {
  return Number.isSafeInteger(data) || (typeof text === 'string' && /^-?\d{1,100}$/.test(text))
    ? BigInt(text as string)
    : undefined;
}

function toDate(data: unknown, text = data): Date | undefined {
  const [, day, time = '00:00', zone = 'Z'] = (typeof text === 'string' && MOMENT.exec(text)) || [];
  const date = data instanceof Date ? data : new Date(`${day}T${time}${zone}`);
  // `Date` would turn the 30th of February into a day in March.
  const exists = date === data || new Date(`${day}T00:00Z`).getUTCDate() === Number(day?.slice(8));
  return exists && !Number.isNaN(date.getTime()) ? date : undefined;
}

/** A copy in which `__proto__` is a key like any other. */
function copy(data: unknown): unknown {
  if (!isPlainObject(data)) {
    return Array.isArray(data) ? data.map(copy) : data;
  }
  const result = {};
  for (const [key, item] of Object.entries(data)) {
    setOwn(result, key, copy(item));
  }
  return result;
}

const bytes = typed('base64', (data) =>
  typeof data === 'string' && /^[\w+/-]*={0,2}$/.test(data) ? Buffer.from(data, 'base64') : undefined,
);

/** By the kind of a type, or the name of a global one. */
export const SCALARS: ReadonlyMap<string, Reader> = new Map(
  Object.entries<Reader>({
    unknown: copy,
    object: typed('object', (data) => (isPlainObject(data) ? copy(data) : undefined)),
    string: typed('string', (data) => (typeof data === 'string' ? data : undefined)),
    boolean: typed('boolean', (data, text) =>
      typeof data === 'boolean' ? data : BOOLEANS.get(text?.toLowerCase() ?? ''),
    ),
    number: scalar(toNumber, { template: TEMPLATES.number }),
    bigint: scalar(toBigInt, { template: TEMPLATES.integer }),
    Date: scalar(toDate, { template: TEMPLATES.date }),
    URL: typed('URL', (data) => (typeof data === 'string' && URL.parse(data)) || undefined),
    Buffer: bytes,
    Uint8Array: bytes,
  }),
);

export function enumReader(values: ReadonlyArray<string | number>): Reader {
  return scalar((data, text) => values.find((value) => value === data || String(value) === text), {
    code: 'no_such_choice',
    template: TEMPLATES.choice,
    parameters: { choices: values.join(', ') },
  });
}
