import { hasEnvPlaceholder } from '../../config/index.ts';
import type { Class, ClassReference } from '../../reflection/index.ts';
import { isPlainObject, type SourceLocation } from '../../support/index.ts';
import { type ContainerBuilder, isClassName } from '../ContainerBuilder.ts';
import { ContainerError } from '../ContainerError.ts';
import { ParameterMap } from '../ParameterBag.ts';
import type { ValuePlan } from '../runtime/ContainerPlan.ts';
import {
  AbstractValue,
  ClassValue,
  ClosureValue,
  ExistingService,
  ExpressionValue,
  IteratorValue,
  LocatorValue,
  ParameterText,
  Reference,
  TaggedServices,
} from '../values.ts';
import { findTaggedEntries } from './findTaggedEntries.ts';
import { planExpression } from './planExpression.ts';

/** What an optional reference to a missing service is planned as. */
export const MISSING: ValuePlan = { type: 'data', value: null };

function isScalarData(value: unknown): boolean {
  return typeof value === 'string'
    ? !hasEnvPlaceholder(value)
    : value === null || typeof value === 'boolean' || Number.isFinite(value);
}

/** Whether JSON carries the value unchanged. */
function isData(value: unknown): boolean {
  if (Array.isArray(value)) {
    return value.every(isData);
  }
  return isPlainObject(value)
    ? Object.entries(value).every(([key, entry]) => !hasEnvPlaceholder(key) && (entry === undefined || isData(entry)))
    : isScalarData(value);
}

/** Turns the values of one service, or of the parameters, into their JSON form, resolving what they refer to. */
export class ValuePlanner {
  constructor(
    private readonly container: ContainerBuilder,
    /** How messages name the owner: `The service "mailer"`. */
    private readonly owner: string,
    private readonly location?: SourceLocation,
  ) {}

  /** Plans an argument as the user wrote it. */
  async planArgument(value: unknown): Promise<ValuePlan> {
    const name = typeof value === 'string' ? /^%([^%\s]+)%$/.exec(value)?.[1] : undefined;
    if (name !== undefined && (name.startsWith('env(') || this.container.hasParameter(name))) {
      throw this.error(`has the literal text "%${name}%" as an argument. In TypeScript, write param('${name}').`);
    }
    return this.plan(value);
  }

  async plan(value: unknown): Promise<ValuePlan> {
    if (isData(value)) {
      return { type: 'data', value };
    }
    if (value instanceof ParameterText || value instanceof ParameterMap) {
      return this.plan(this.resolveParameters(value));
    }
    if (value instanceof Reference) {
      return this.planReference(value);
    }
    if (value instanceof ExistingService) {
      const id = this.container.resolveAlias(value.id);
      return this.container.definitions.has(id) ? { type: 'existing', id } : MISSING;
    }
    if (Array.isArray(value)) {
      return { type: 'list', items: (await this.planEntries(value.entries())).map(([, item]) => item) };
    }
    if (isPlainObject(value) || value instanceof LocatorValue) {
      const isLocator = value instanceof LocatorValue;
      return {
        type: isLocator ? 'locator' : 'object',
        entries: await this.planEntries(Object.entries(isLocator ? value.entries : value)),
      };
    }
    if (value instanceof Map) {
      return { type: 'map', entries: await this.planEntries(value as Map<string, unknown>) };
    }
    if (value instanceof TaggedServices) {
      return this.planTagged(value);
    }
    if (value instanceof IteratorValue) {
      return { type: 'iterator', items: await this.plan(value.items) };
    }
    if (value instanceof ClosureValue) {
      return { type: 'closure', target: await this.plan(value.target), isAttempt: value.isAttempt || undefined };
    }
    if (value instanceof ExpressionValue) {
      return planExpression(this.container, value, (reference) => this.planReference(reference));
    }
    if (value instanceof ClassValue || typeof value === 'function') {
      return {
        type: 'import',
        reference: this.referenceTo(value instanceof ClassValue ? value.target : (value as Class)),
      };
    }
    return this.planScalar(value);
  }

  referenceTo(target: ClassValue['target']): ClassReference {
    const info = typeof target === 'object' ? undefined : this.container.reflector.reflect(target);
    if (info !== undefined && info.reference === undefined) {
      throw this.error(
        `needs the class ${info.name}, which ${info.kind === 'class' ? 'its file must export' : 'is an interface'}.`,
      );
    }
    return info?.reference ?? (target as ClassReference);
  }

  error(
    problem: string,
    code: ContainerError['code'] = 'invalid_definition',
    location = this.location,
  ): ContainerError {
    return new ContainerError(code, `${this.owner} ${problem}`, { location });
  }

  private resolveParameters(value: ParameterText | ParameterMap): unknown {
    try {
      return this.container.state.parameters.resolve(value, false, this.location);
    } catch (error) {
      if (error instanceof ContainerError && error.code === 'parameter_not_found') {
        const message = `${error.message} ${this.owner} needs it.`;
        throw new ContainerError('invalid_argument', message, { location: error.location, cause: error });
      }
      throw error;
    }
  }

  private planScalar(value: unknown): ValuePlan {
    if (typeof value === 'string') {
      return { type: 'env', text: value };
    }
    if (value instanceof RegExp) {
      return { type: 'regexp', source: value.source, flags: value.flags };
    }
    if (value instanceof Date) {
      return { type: 'date', text: value.toISOString() };
    }
    if (typeof value === 'number' || typeof value === 'bigint') {
      return { type: typeof value === 'number' ? 'number' : 'bigint', text: String(value) };
    }
    if (value === undefined) {
      return { type: 'undefined' };
    }
    throw this.error(
      value instanceof AbstractValue
        ? `has an abstract argument that nothing has replaced: ${value.purpose}.`
        : `holds a ${(value as object).constructor?.name}, which cannot be written to the cache. Make it a service, or pass plain data.`,
    );
  }

  private planReference({ id: written, optional, location }: Reference): ValuePlan {
    const { container } = this;
    const name =
      typeof written === 'string' ? String(container.resolveValue(new ParameterText(written, location))) : written;
    const id = container.resolveAlias(name);
    const target = container.definitions.get(id);
    if (target === undefined) {
      if (optional) {
        return MISSING;
      }
      const fix = isClassName(id) ? `Register it with "${id}: ~"` : 'Define it under "services"';
      const hint = container.suggest(id) || ` ${fix}, or write '@?${id}' if it may be absent.`;
      throw this.error(`needs the service "${id}", which does not exist.${hint}`, 'service_not_found', location);
    }
    if (target.abstract) {
      throw this.error(`needs "${id}", which is abstract. Refer to a child of it.`, 'invalid_definition', location);
    }
    const deprecated = container.aliases.get(container.idOf(name))?.deprecated;
    return {
      type: 'service',
      id,
      mayBeUnset: (optional && target.synthetic) || undefined,
      deprecated: deprecated?.replace(/%(service|alias)_id%/g, container.idOf(name)),
    };
  }

  private async planTagged(tagged: TaggedServices): Promise<ValuePlan> {
    const found = await findTaggedEntries(this.container, tagged);
    const entries = found.map(({ key, id }): [string, ValuePlan] => [key, { type: 'service', id }]);
    if (tagged.as === 'locator') {
      return { type: 'locator', entries };
    }
    const isIndexed = (tagged.options.indexBy ?? tagged.options.defaultIndexMethod) !== undefined;
    return {
      type: 'iterator',
      items: isIndexed ? { type: 'map', entries } : { type: 'list', items: entries.map(([, item]) => item) },
    };
  }

  /** An optional service that is missing is left out of its collection. */
  private async planEntries<Key>(entries: Iterable<[Key, unknown]>): Promise<Array<[Key, ValuePlan]>> {
    const planned: Array<[Key, ValuePlan]> = [];
    for (const [key, value] of entries) {
      planned.push([key, await this.plan(value)]);
    }
    return planned.filter(([, plan]) => plan !== MISSING);
  }
}
