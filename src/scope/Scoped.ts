import { PartitaError } from '../support/index.ts';
import { type Frame, frames, type Scope } from './Scope.ts';

export interface ScopedOptions<T> {
  /** Makes the value the first time that a scope asks for it. */
  create?: () => T;
  /** Cleans up a value made by `create` when its scope closes. */
  dispose?: (value: T) => unknown;
}

/** A variable with one value per scope. A singleton keeps one of these in place of a field. */
export class Scoped<T> {
  /** @param description What the value is, as errors name it: "The entity manager". */
  constructor(
    private readonly description: string,
    private readonly options: ScopedOptions<T> = {},
  ) {}

  /** The current scope's value, or undefined when it has none yet or there is no scope. */
  peek(): T | undefined {
    const top = frames.getStore();
    for (let frame = top; frame !== undefined; frame = frame.parent) {
      if (frame.key === this) {
        return frame.value as T;
      }
    }
    return top?.scope.values?.get(this) as T | undefined;
  }

  /** The current scope's value, made on first use. Throws outside a scope. */
  get(): T {
    const existing = this.peek();
    if (existing !== undefined) {
      return existing;
    }
    const { scope } = this.currentFrame();
    const { create, dispose } = this.options;
    if (create === undefined) {
      throw new PartitaError('scope_value_missing', `${this.description} has not been set in this scope.`);
    }
    const value = create();
    (scope.values ??= new Map()).set(this, value);
    if (dispose !== undefined) {
      scope.onClose(() => dispose(value));
    }
    return value;
  }

  /** Sets the value for the whole scope; `undefined` forgets it. A surrounding `run` still overrides it. */
  set(value: T | undefined): void {
    (this.currentFrame().scope.values ??= new Map()).set(this, value);
  }

  /** Overrides the value for `work` and all that it starts, and for nothing that runs beside it. */
  run<R>(value: T, work: () => R): R {
    const parent = this.currentFrame();
    return frames.run({ scope: parent.scope, parent, key: this, value }, work);
  }

  /** @internal `scope.run` and `run` in one step, since each change of the async context costs time. */
  runIn<R>(scope: Scope, value: T, work: () => R): R {
    return frames.run({ scope, parent: undefined, key: this, value }, work);
  }

  private currentFrame(): Frame {
    const frame = frames.getStore();
    if (frame === undefined) {
      throw new PartitaError(
        'no_scope',
        `${this.description} belongs to a request or a command, and this code runs outside any. ` +
          'Wrap the work in runInScope(async () => { ... }) from "partita/scope".',
      );
    }
    return frame;
  }
}
