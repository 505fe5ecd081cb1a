import type { TypeInfo } from '../../reflection/index.ts';

export interface Converter {
  /** What a value must be, for the client: "a number". */
  readonly expected: string;
  /** The value, or undefined when the text is not one. */
  convert(text: string): unknown;
}

const BOOLEANS = new Map([
  ...['1', 'true', 'on', 'yes'].map((text) => [text, true] as const),
  ...['0', 'false', 'off', 'no'].map((text) => [text, false] as const),
]);
const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:T(\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:\d\d)?)?$/;

function toNumber(text: string): number | undefined {
  const value = /^-?\d+(\.\d+)?$/.test(text) ? Number(text) : Number.NaN;
  // Past the safe range, a number would be another than the one that was sent.
  return Math.abs(value) <= Number.MAX_SAFE_INTEGER ? value : undefined;
}

function toDate(text: string): Date | undefined {
  const [, day, time = '00:00', zone = 'Z'] = ISO_DATE.exec(text) ?? [];
  const date = new Date(`${day}T${time}${zone}`);
  // `Date` turns the 30th of February into a day in March.
  return !Number.isNaN(date.getTime()) && new Date(`${day}T00:00Z`).toISOString().startsWith(day!) ? date : undefined;
}

/** How text from a URL becomes a value of the type; undefined for a type that no text stands for. */
export function converterFor(type: TypeInfo): Converter | undefined {
  switch (type.kind) {
    case 'string':
    case 'unknown':
      return { expected: 'text', convert: (text) => text };
    case 'number':
      return { expected: 'a number', convert: toNumber };
    case 'bigint':
      return { expected: 'a whole number', convert: (text) => (/^-?\d{1,100}$/.test(text) ? BigInt(text) : undefined) };
    case 'boolean':
      return { expected: 'true or false', convert: (text) => BOOLEANS.get(text.toLowerCase()) };
    case 'enum':
      return {
        expected: `one of ${type.values.join(', ')}`,
        convert: (text) => type.values.find((value) => String(value) === text),
      };
    case 'global':
      return type.name === 'Date' ? { expected: 'a date such as 2024-02-29', convert: toDate } : undefined;
    case 'union': {
      // Text fits anything, so it is tried last.
      const members = type.members.toSorted(
        (left, right) => Number(left.kind === 'string') - Number(right.kind === 'string'),
      );
      const converters = members.flatMap((member) => converterFor(member) ?? []);
      return {
        expected: converters.map(({ expected }) => expected).join(' or '),
        convert: (text) => converters.map(({ convert }) => convert(text)).find((value) => value !== undefined),
      };
    }
    default:
      return undefined;
  }
}
