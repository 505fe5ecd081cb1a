import { quoted } from '../errors/HttpFoundationError.ts';
import { BadRequestHttpError } from '../errors/statusErrors.ts';

const TRUE = new Set(['1', 'true', 'on', 'yes']);
const FALSE = new Set(['0', 'false', 'off', 'no', '']);

/** What a client sent: a query, a form, cookies or a JSON object. A value of the wrong shape is a 400. */
export class InputBag {
  constructor(private readonly values: Readonly<Record<string, unknown>>) {}

  has(name: string): boolean {
    return Object.hasOwn(this.values, name);
  }

  keys(): string[] {
    return Object.keys(this.values);
  }

  /** A single value, as text. */
  get(name: string): string | undefined;
  get<Default>(name: string, fallback: Default): string | Default;
  get(name: string, fallback?: unknown): unknown {
    const value = this.find(name);
    if (typeof value === 'object') {
      throw mustBe(name, 'a single value');
    }
    return value === undefined ? fallback : String(value);
  }

  /** A whole number. An empty field counts as missing. */
  getInt(name: string, fallback = 0): number {
    const text = this.get(name, '').trim();
    if (text !== '' && !(/^[+-]?\d+$/.test(text) && Number.isSafeInteger(Number(text)))) {
      throw mustBe(name, 'a whole number');
    }
    return text === '' ? fallback : Number(text);
  }

  /** True for `1`, `true`, `on` and `yes`; false for `0`, `false`, `off`, `no` and an empty field. */
  getBoolean(name: string, fallback = false): boolean {
    const text = this.get(name)?.toLowerCase();
    if (text !== undefined && !TRUE.has(text) && !FALSE.has(text)) {
      throw mustBe(name, 'true or false');
    }
    return text === undefined ? fallback : TRUE.has(text);
  }

  /** The values of `name[]`, as text. A single value gives a list of one. */
  getList(name: string): string[] {
    const value = this.find(name) ?? [];
    const items: unknown[] = typeof value === 'object' ? Object.values(value) : [value];
    if (items.some((item) => typeof item === 'object')) {
      throw mustBe(name, 'a list of single values');
    }
    return items.map(String);
  }

  /** Every field, or the list or map under `name`. */
  all(): Record<string, unknown>;
  all(name: string): Record<string, unknown> | unknown[];
  all(name?: string): unknown {
    if (name === undefined) {
      return this.values;
    }
    const value = this.find(name) ?? [];
    if (typeof value !== 'object') {
      throw mustBe(name, 'a list or a map');
    }
    return value;
  }

  private find(name: string): unknown {
    return this.has(name) ? (this.values[name] ?? undefined) : undefined;
  }
}

function mustBe(name: string, what: string): BadRequestHttpError {
  return new BadRequestHttpError(`The field ${quoted(name)} must be ${what}.`);
}
