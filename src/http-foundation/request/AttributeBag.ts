import { setOwn } from '../../support/index.ts';

/** What the application knows about a request: route parameters, `_route`, `_controller` and anything of yours. */
export class AttributeBag {
  private readonly values: Record<string, unknown> = {};

  get<T = unknown>(name: string): T | undefined;
  get<T>(name: string, fallback: T): T;
  get(name: string, fallback?: unknown): unknown {
    return Object.hasOwn(this.values, name) ? this.values[name] : fallback;
  }

  has(name: string): boolean {
    return Object.hasOwn(this.values, name);
  }

  set(name: string, value: unknown): void {
    setOwn(this.values, name, value);
  }

  /** Sets several attributes. */
  add(values: Readonly<Record<string, unknown>>): void {
    for (const name of Object.keys(values)) {
      setOwn(this.values, name, values[name]);
    }
  }

  remove(name: string): void {
    delete this.values[name];
  }

  all(): Readonly<Record<string, unknown>> {
    return this.values;
  }
}
