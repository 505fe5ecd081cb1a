import { envPlaceholder, mapLocated, TaggedValue } from '../config/index.ts';
import { didYouMean, isPlainObject, type SourceLocation } from '../support/index.ts';
import { ContainerError } from './ContainerError.ts';
import { checkEnvExpression } from './runtime/Environment.ts';
import { ParameterText } from './values.ts';

/** The parameters at compile time. Values are kept as written and resolved when read. */
export class ParameterBag {
  readonly values = new Map<string, unknown>();

  get(name: string, location?: SourceLocation, path: readonly string[] = []): unknown {
    if (path.includes(name)) {
      const cycle = [...path.slice(path.indexOf(name)), name].join(' -> ');
      const message = `Parameters refer to each other in a circle: ${cycle}. Give one of them a value of its own.`;
      throw new ContainerError('circular_parameter', message, { location });
    }
    if (!this.values.has(name)) {
      throw new ContainerError('parameter_not_found', `There is no parameter "${name}".${this.advise(name)}`, {
        location,
      });
    }
    return this.resolve(this.values.get(name), false, location, [...path, name]);
  }

  /** Resolves the `param()` texts in a value and, with `everyString`, plain strings too. */
  resolve(value: unknown, everyString: boolean, location?: SourceLocation, path: readonly string[] = []): unknown {
    if (value instanceof ParameterText) {
      return this.resolveText(value.text, value.location ?? location, path);
    }
    if (value instanceof TaggedValue) {
      return new TaggedValue(value.tag, this.resolve(value.value, everyString, location, path));
    }
    if (value instanceof ParameterMap) {
      return mapLocated(
        value.entries,
        (entry, place) => this.resolve(entry, everyString, place ?? location, path),
        (key, place) => this.asText(this.resolveText(key, place, path), key, place),
      );
    }
    if (Array.isArray(value) || isPlainObject(value)) {
      return mapLocated(value, (entry, place) => this.resolve(entry, everyString, place ?? location, path));
    }
    return everyString && typeof value === 'string' ? this.resolveText(value, location, path) : value;
  }

  resolveText(text: string, location: SourceLocation | undefined, path: readonly string[] = []): unknown {
    const whole = /^%([^%\s]+)%$/.exec(text)?.[1];
    if (whole !== undefined) {
      return this.lookUp(whole, location, path);
    }
    return text.replace(/%%|%([^%\s]+)%/g, (match, name?: string) =>
      name === undefined ? '%' : this.asText(this.lookUp(name, location, path), match, location),
    );
  }

  private lookUp(name: string, location: SourceLocation | undefined, path: readonly string[]): unknown {
    const expression = /^env\((.*)\)$/.exec(name)?.[1];
    if (expression === undefined) {
      return this.get(name, location, path);
    }
    checkEnvExpression(expression, location);
    return envPlaceholder(expression);
  }

  private asText(value: unknown, written: string, location: SourceLocation | undefined): string {
    if (typeof value === 'string' || typeof value === 'number') {
      return String(value);
    }
    const kind = typeof value === 'object' && value !== null ? 'a list or map' : String(value);
    const message = `${written} is ${kind}, and only text or a number can stand inside text. Use it as the whole value.`;
    throw new ContainerError('invalid_definition', message, { location });
  }

  private advise(name: string): string {
    const owner = [...this.values].find(([key, value]) => name.startsWith(`${key}.`) && isPlainObject(value))?.[0];
    if (owner !== undefined) {
      return ` "${owner}" is a map, and a name cannot reach into it. Define "${name}" as a parameter of its own.`;
    }
    return didYouMean(name, this.values.keys()) || ' Define it under "parameters", or write %% for a percent sign.';
  }
}

/** A map that has `%parameters%` in its keys. */
export class ParameterMap {
  constructor(readonly entries: Readonly<Record<string, unknown>>) {}
}
