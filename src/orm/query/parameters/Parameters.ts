import { QueryError } from '../../../dql/index.ts';

export interface Parameter {
  readonly value: unknown;
  /** The column type that converts it, when the caller states one. */
  readonly type: string | undefined;
}

/** Values by name or number. */
export type ParameterValues = Readonly<Record<string | number, unknown>> | readonly unknown[];

/** The values that a query or a builder has been given. */
export class Parameters extends Map<string, Parameter> {
  put(name: string | number, value: unknown, type?: string): void {
    const key = nameOf(name);
    if (value === undefined) {
      throw new QueryError('parameter', `The parameter "${key}" is undefined. For NULL, pass null.`);
    }
    this.set(key, { value, type });
  }

  putAll(values: ParameterValues): void {
    for (const [name, value] of Object.entries(values)) {
      this.put(name, value);
    }
  }

  valueFor(name: string | number): unknown {
    return this.get(nameOf(name))?.value;
  }
}

function nameOf(name: string | number): string {
  const text = String(name);
  return text.startsWith(':') || text.startsWith('?') ? text.slice(1) : text;
}

/** Refuses what cannot stand in LIMIT or OFFSET. */
export function checkCount(value: number, what: string, least = 0): number {
  if (!Number.isSafeInteger(value) || value < least) {
    const given = typeof value === 'number' ? value : `a value of the type ${typeof value}`;
    throw new QueryError('invalid_query', `${what} must be a whole number of ${least} or more, and is ${given}.`);
  }
  return value;
}
