import type { ClassMetadata } from '../../mapping/index.ts';
import { didYouMean, type MaybePromise } from '../../support/index.ts';
import { EMPTY_LIST, writeEmptyLists } from '../connection/emptyLists.ts';
import type { OrmContext } from '../OrmContext.ts';
import { OrmError } from '../OrmError.ts';
import { EnabledFilter } from './EnabledFilter.ts';
import type { FilterContext, SqlFilter } from './SqlFilter.ts';

export interface FilterDefinition {
  readonly class?: new () => SqlFilter;
  readonly instance?: SqlFilter;
  /** Whether each scope starts with it switched on. */
  readonly enabled?: boolean;
  readonly parameters?: Readonly<Record<string, unknown>>;
}

/** A value to bind in a filter's condition. */
export interface FilterParameter {
  readonly filter: string;
  readonly name: string;
  /** The position in a list. */
  readonly index?: number;
}

/** No SQL holds this character, so it can mark the parameters in a filter's text. */
const MARK = '\0';

/** The filters of one scope. */
export class FilterCollection {
  private readonly enabled = new Map<string, EnabledFilter>();
  private cachedKey: string | undefined;

  /** @internal */
  constructor(private readonly context: OrmContext) {
    for (const [name, { enabled }] of context.filterDefinitions) {
      if (enabled) {
        this.enable(name);
      }
    }
  }

  /** The names of the filters that are switched on. */
  get enabledNames(): string[] {
    return [...this.enabled.keys()];
  }

  /** Whether a filter of that name is configured. */
  has(name: string): boolean {
    return this.context.filterDefinitions.has(name);
  }

  isEnabled(name: string): boolean {
    return this.enabled.has(name);
  }

  /** Switches a filter on for the rest of the scope, with its configured parameters. */
  enable(name: string): EnabledFilter {
    if (!this.enabled.has(name)) {
      const { parameters = {} } = this.definitionOf(name);
      this.put(name, new EnabledFilter(name, parameters, () => (this.cachedKey = undefined)));
    }
    return this.enabled.get(name)!;
  }

  /** Switches a filter off for the rest of the scope, and forgets its parameters. */
  disable(name: string): void {
    this.definitionOf(name);
    this.put(name, undefined);
  }

  /** A filter that is switched on. */
  getFilter(name: string): EnabledFilter {
    this.definitionOf(name);
    const filter = this.enabled.get(name);
    if (filter === undefined) {
      throw new OrmError(
        'unknown_filter',
        `The filter "${name}" is switched off. Call filters.enable('${name}') first.`,
      );
    }
    return filter;
  }

  /** Runs `work` with a filter off. Code that runs beside it keeps the filter. */
  async without<T>(name: string, work: () => MaybePromise<T>): Promise<T> {
    this.definitionOf(name);
    const others = new FilterCollection(this.context);
    others.enabled.clear();
    for (const [other, filter] of this.enabled) {
      const parameters = Object.fromEntries(filter.parameters);
      others.put(other, new EnabledFilter(other, parameters, () => (others.cachedKey = undefined)));
    }
    others.put(name, undefined);
    return this.context.withFilters(others, work);
  }

  /** @internal Equal for two collections that write the same SQL; empty when no filter is on. */
  get key(): string {
    return (this.cachedKey ??= [...this.enabled.values()]
      .map(({ name, parameters }) => {
        const shapes = [...parameters].map(([key, value]) => [key, Array.isArray(value) ? value.length : -1]);
        return JSON.stringify([name, shapes]);
      })
      .join());
  }

  /** @internal The condition for an entity whose root table has the alias, as SQL with parameters in between. */
  constraint(metadata: ClassMetadata, alias: string): Array<string | FilterParameter> | undefined {
    if (this.enabled.size === 0) {
      return undefined;
    }
    const root = this.context.metadata.get(metadata.root);
    const parameters: FilterParameter[] = [];
    const conditions = [...this.enabled.values()]
      .map((filter) => {
        const { instance } = this.definitionOf(filter.name);
        return instance!.addFilterConstraint(root, alias, this.contextFor(filter, root, alias, parameters));
      })
      .filter((condition) => condition !== '');
    if (conditions.length === 0) {
      return undefined;
    }
    const pieces = writeEmptyLists(`(${conditions.join(') AND (')})`, this.context.connection.platform).split(MARK);
    return pieces.map((piece, index) => (index % 2 === 0 ? piece : parameters[Number(piece)]!));
  }

  /** @internal The database value of a parameter. */
  valueOf({ filter, name, index }: FilterParameter): unknown {
    const given = this.getFilter(filter).getParameter(name);
    const value = index === undefined ? given : (given as unknown[])[index];
    const isEntity =
      typeof value === 'object' && value !== null && this.context.metadata.ofInstance(value) !== undefined;
    return isEntity ? this.context.identify(value)[0] : this.context.types.infer(value);
  }

  private contextFor(
    filter: EnabledFilter,
    root: ClassMetadata,
    alias: string,
    used: FilterParameter[],
  ): FilterContext {
    const { platform } = this.context.connection;
    const mark = (name: string, index?: number): string =>
      MARK + (used.push({ filter: filter.name, name, index }) - 1) + MARK;
    const placeholders = (name: string): string => {
      const value = filter.getParameter(name);
      return Array.isArray(value) ? value.map((_, index) => mark(name, index)).join(', ') || EMPTY_LIST : mark(name);
    };
    return {
      hasParameter: (name) => filter.hasParameter(name),
      getParameter: placeholders,
      getParameterList: placeholders,
      quoteIdentifier: (name) => platform.quoteIdentifier(name),
      column: (property) => {
        const model = this.context.models.get(root.name);
        const slot = model.slots.find((candidate) => candidate.property === property);
        if (slot === undefined) {
          throw new OrmError(
            'unknown_property',
            `The filter "${filter.name}" asks for the column of "${property}", which ${model.name} does not have.` +
              didYouMean(property, model.propertyNames),
          );
        }
        return `${alias}.${platform.quoteIdentifier(slot.column)}`;
      },
    };
  }

  private put(name: string, filter: EnabledFilter | undefined): void {
    if (filter === undefined) {
      this.enabled.delete(name);
    } else {
      this.enabled.set(name, filter);
    }
    this.cachedKey = undefined;
  }

  private definitionOf(name: string): FilterDefinition {
    const definitions = this.context.filterDefinitions;
    const definition = definitions.get(name);
    if (definition === undefined) {
      const hint = didYouMean(name, definitions.keys()) || ' Declare it under doctrine.orm.filters.';
      throw new OrmError('unknown_filter', `There is no filter "${name}".${hint}`);
    }
    return definition;
  }
}
