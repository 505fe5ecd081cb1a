import { existsSync } from 'node:fs';
import { readText, splitEnvPlaceholders } from '../../config/index.ts';
import { didYouMean, type SourceLocation } from '../../support/index.ts';
import { ContainerError } from '../ContainerError.ts';
import { TEXT_PROCESSORS } from './envProcessors.ts';

const WITH_ARGUMENT = ['default', 'key'];
const PROCESSORS = [...TEXT_PROCESSORS.keys(), ...WITH_ARGUMENT, 'file', 'resolve'];

interface Parameters {
  hasParameter(name: string): boolean;
  getParameter(name: string): unknown;
}

/** Throws when the inside of `%env(...)%` is malformed. */
export function checkEnvExpression(expression: string, location: SourceLocation | undefined): void {
  const parts = expression.split(':');
  const fail = (problem: string): never => {
    throw new ContainerError('invalid_env', `%env(${expression})% ${problem}`, { location });
  };
  while (parts.length > 1) {
    const [processor = ''] = parts.splice(0, WITH_ARGUMENT.includes(parts[0]!) ? 2 : 1);
    if (!PROCESSORS.includes(processor)) {
      fail(
        `has the unknown processor "${processor}".${didYouMean(processor, PROCESSORS) || ` Known: ${PROCESSORS.join(', ')}.`}`,
      );
    }
  }
  if (!/^\w+$/.test(parts[0] ?? '')) {
    fail('must end in a variable name of letters, digits and underscores, as in %env(default:some_parameter:NAME)%.');
  }
}

/** The `typeof` of what an expression gives, when that is certain. */
export function typeOfEnvExpression(expression: string): string | undefined {
  return expression.includes(':') ? TEXT_PROCESSORS.get(expression.split(':')[0]!)?.type : 'string';
}

/** Reads `%env(...)%` values at run time. */
export class Environment {
  private readonly reading = new Set<string>();

  constructor(
    private readonly variables: Readonly<Record<string, string | undefined>>,
    private readonly parameters: Parameters,
  ) {}

  /** A text with placeholders as its value: of any type when it is one placeholder, and text otherwise. */
  interpolate(text: string): unknown {
    const parts = splitEnvPlaceholders(text);
    if (parts.length === 3 && parts[0] === '' && parts[2] === '') {
      return this.get(parts[1]!);
    }
    return parts
      .map((part, position) => (position % 2 === 0 ? part : this.asText(this.get(part) ?? '', `%env(${part})%`)))
      .join('');
  }

  /** The value of an expression such as `int:PORT`. */
  get(expression: string): unknown {
    const [processor = '', ...rest] = expression.split(':');
    if (rest.length === 0) {
      return this.variable(expression);
    }
    if (WITH_ARGUMENT.includes(processor)) {
      const [argument, subject] = [rest[0]!, rest.slice(1).join(':')];
      return processor === 'key' ? this.entry(argument, subject) : this.withDefault(argument, subject);
    }
    const inner = rest.join(':');
    const value = this.get(inner);
    if (value === null) {
      return TEXT_PROCESSORS.get(processor)?.ofNull ?? null;
    }
    const reject = (expected: string): never => {
      throw new ContainerError(
        'invalid_env',
        `%env(${expression})% needs ${expected}. Correct the environment variable ${rest.at(-1)}.`,
      );
    };
    const text = typeof value === 'object' ? reject('text, but gets a list or map') : String(value);
    if (processor === 'file') {
      return this.file(text, inner);
    }
    return processor === 'resolve' ? this.resolve(text) : TEXT_PROCESSORS.get(processor)!.process(text, reject);
  }

  private variable(name: string): unknown {
    const value = Object.hasOwn(this.variables, name) ? this.variables[name] : undefined;
    if (value !== undefined) {
      return value;
    }
    if (!this.parameters.hasParameter(`env(${name})`)) {
      const message = `The environment variable ${name} is not set. Set it, add it to .env, or give it a default as the parameter "env(${name})".`;
      throw new ContainerError('env_not_found', message);
    }
    return this.guarded(`env(${name})`, () => this.parameters.getParameter(`env(${name})`));
  }

  private withDefault(parameter: string, inner: string): unknown {
    if (parameter !== '' && !this.parameters.hasParameter(parameter)) {
      const message = `%env(default:${parameter}:${inner})% falls back to the parameter "${parameter}", which does not exist. Define it.`;
      throw new ContainerError('invalid_env', message);
    }
    try {
      const value = this.get(inner);
      if (value !== '' && value !== null) {
        return value;
      }
    } catch (error) {
      if (!(error instanceof ContainerError) || error.code !== 'env_not_found') {
        throw error;
      }
    }
    return parameter === '' ? null : this.guarded(parameter, () => this.parameters.getParameter(parameter));
  }

  private entry(key: string, inner: string): unknown {
    const value = this.get(inner);
    if (typeof value !== 'object' || value === null) {
      throw new ContainerError(
        'invalid_env',
        `%env(key:${key}:${inner})% needs a list or map. Add a processor such as "json:".`,
      );
    }
    if (!Object.hasOwn(value, key)) {
      throw new ContainerError(
        'env_not_found',
        `%env(${inner})% has no key "${key}".${didYouMean(key, Object.keys(value))}`,
      );
    }
    return Reflect.get(value, key);
  }

  private file(path: string, inner: string): string {
    if (!existsSync(path)) {
      throw new ContainerError('env_not_found', `%env(file:${inner})% names the file ${path}, which does not exist.`);
    }
    return readText(path);
  }

  private resolve(text: string): string {
    return text.replace(/%%|%([^%\s]+)%/g, (match, name?: string) => {
      if (name === undefined) {
        return '%';
      }
      const expression = /^env\((.+)\)$/.exec(name)?.[1];
      const value = this.guarded(name, () =>
        expression === undefined ? this.parameters.getParameter(name) : this.get(expression),
      );
      return this.asText(value, match);
    });
  }

  private guarded(name: string, read: () => unknown): unknown {
    if (this.reading.has(name)) {
      const cycle = [...this.reading, name].join(' -> ');
      throw new ContainerError(
        'circular_parameter',
        `Parameters refer to each other in a circle: ${cycle}. Give one a value of its own.`,
      );
    }
    this.reading.add(name);
    try {
      return read();
    } finally {
      this.reading.delete(name);
    }
  }

  private asText(value: unknown, written: string): string {
    if (typeof value !== 'string' && typeof value !== 'number') {
      throw new ContainerError(
        'invalid_env',
        `${written} is not text or a number, so it cannot stand inside text. Use it as the whole value.`,
      );
    }
    return String(value);
  }
}
