import { OrmError } from '../OrmError.ts';

/** A filter that is switched on in one scope, with its parameters there. */
export class EnabledFilter {
  /** @internal */
  readonly parameters: Map<string, unknown>;

  /** @internal */
  constructor(
    readonly name: string,
    parameters: Readonly<Record<string, unknown>>,
    private readonly onChange: () => void,
  ) {
    this.parameters = new Map(Object.entries(parameters));
  }

  /** The value is a string, a number, a boolean, a Date or an entity, or an array of those. */
  setParameter(name: string, value: unknown): this {
    if (value === undefined) {
      throw new OrmError(
        'invalid_parameter',
        `The parameter "${name}" of the filter "${this.name}" cannot be undefined.`,
      );
    }
    this.parameters.set(name, Array.isArray(value) ? [...(value as unknown[])] : value);
    this.onChange();
    return this;
  }

  hasParameter(name: string): boolean {
    return this.parameters.has(name);
  }

  getParameter(name: string): unknown {
    if (!this.parameters.has(name)) {
      throw new OrmError(
        'filter_parameter_missing',
        `The filter "${this.name}" needs the parameter "${name}". ` +
          `Set it with entityManager.filters.enable('${this.name}').setParameter('${name}', value).`,
      );
    }
    return this.parameters.get(name);
  }
}
