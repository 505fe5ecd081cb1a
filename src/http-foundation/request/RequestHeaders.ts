import type { IncomingHttpHeaders } from 'node:http';
import { parseHttpDate } from '../headers/syntax.ts';

/** The headers of a request, by names in any case. To change them, duplicate the request. */
export class RequestHeaders {
  constructor(private readonly values: IncomingHttpHeaders) {}

  /** The value. Repeated headers are joined. */
  get(name: string): string | undefined;
  get<Default>(name: string, fallback: Default): string | Default;
  get(name: string, fallback?: unknown): unknown {
    const key = name.toLowerCase();
    const value = Object.hasOwn(this.values, key) ? this.values[key] : undefined;
    return Array.isArray(value) ? value.join(', ') : (value ?? fallback);
  }

  has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  /** The value as a date, or undefined when it is not one. */
  getDate(name: string): Date | undefined {
    return parseHttpDate(this.get(name));
  }

  /** Every header, by its name in lower case. */
  all(): Readonly<IncomingHttpHeaders> {
    return this.values;
  }
}
