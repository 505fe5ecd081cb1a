import { isPlainObject, setOwn } from '../../support/index.ts';
import { CacheError } from '../CacheError.ts';

const MAX_DEPTH = 256;
/** The key that marks an object as standing for something that JSON lacks. */
const MARK = '$';

type Pairs = Array<[unknown, unknown]>;

class Encoder {
  hasMarks = false;
  private readonly path: Array<string | number> = [];

  encode(value: unknown): unknown {
    switch (typeof value) {
      case 'string':
      case 'boolean':
        return value;
      case 'number':
        if (Object.is(value, -0)) {
          return this.mark('number', '-0');
        }
        return Number.isFinite(value) ? value : this.mark('number', String(value));
      case 'bigint':
        return this.mark('bigint', String(value));
      case 'undefined':
        return this.mark('undefined');
      case 'object':
        return value === null ? null : this.encodeObject(value);
      default:
        throw this.refuse(`is a ${typeof value}`);
    }
  }

  private encodeObject(value: object): unknown {
    if (this.path.length > MAX_DEPTH) {
      this.path.length = 6;
      throw this.refuse(`contains itself or nests more than ${MAX_DEPTH} deep`);
    }
    if (Array.isArray(value)) {
      return this.encodeList(value);
    }
    if (isPlainObject(value)) {
      const copy: Record<string, unknown> = {};
      for (const key of Object.keys(value)) {
        setOwn(copy, key, this.encodeAt(key, value[key]));
      }
      return Object.hasOwn(copy, MARK) ? this.mark('Object', Object.entries(copy)) : copy;
    }
    if (value instanceof Date) {
      return this.mark('Date', value.getTime());
    }
    if (value instanceof Uint8Array) {
      const text = Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('base64');
      return this.mark(Buffer.isBuffer(value) ? 'Buffer' : 'Uint8Array', text);
    }
    if (value instanceof Map || value instanceof Set) {
      return this.mark(value instanceof Map ? 'Map' : 'Set', this.encodeList([...value]));
    }
    throw this.refuse(
      `is an instance of ${value.constructor?.name || 'a class'}, which would come back without its methods`,
    );
  }

  private encodeList(list: readonly unknown[]): unknown[] {
    const copy: unknown[] = [];
    for (let index = 0; index < list.length; index++) {
      copy.push(this.encodeAt(index, list[index]));
    }
    return copy;
  }

  private encodeAt(key: string | number, value: unknown): unknown {
    this.path.push(key);
    const encoded = this.encode(value);
    this.path.pop();
    return encoded;
  }

  private mark(type: string, data?: unknown): unknown {
    this.hasMarks = true;
    return { [MARK]: type, data };
  }

  private refuse(problem: string): CacheError {
    const place = this.path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`)).join('');
    return new CacheError(
      'invalid_cache_value',
      `Cannot cache this: value${place} ${problem}. Store primitives, arrays, plain objects, Dates, Buffers, Maps and Sets.`,
    );
  }
}

function revive(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) {
    return value;
  }
  if (Array.isArray(value)) {
    return value.map(revive);
  }
  const object = value as Record<string, unknown>;
  const { data } = object;
  switch (object[MARK]) {
    case 'undefined':
      return undefined;
    case 'number':
      return Number(data);
    case 'bigint':
      return BigInt(data as string);
    case 'Date':
      return new Date((data as number | null) ?? NaN);
    case 'Buffer':
      return Buffer.from(data as string, 'base64');
    case 'Uint8Array':
      return new Uint8Array(Buffer.from(data as string, 'base64'));
    case 'Map':
      return new Map(revive(data) as Pairs);
    case 'Set':
      return new Set(revive(data) as unknown[]);
    case 'Object':
      return Object.fromEntries(revive(data) as Pairs);
    default:
      for (const key of Object.keys(object)) {
        setOwn(object, key, revive(object[key]));
      }
      return object;
  }
}

/** JSON after one letter, which tells whether reading it takes more than `JSON.parse`. */
export function encodeValue(value: unknown): string {
  const encoder = new Encoder();
  const json = JSON.stringify(encoder.encode(value));
  return (encoder.hasMarks ? 'm' : 'j') + json;
}

export function decodeValue(payload: string): unknown {
  const value: unknown = JSON.parse(payload.slice(1));
  return payload.startsWith('m') ? revive(value) : value;
}
