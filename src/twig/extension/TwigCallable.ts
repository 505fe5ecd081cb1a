export type CallableKind = 'filter' | 'function' | 'test';

export interface TwigCallableOptions {
  /** The strategies for which its result needs no escaping, such as `['html']`, or `['all']`. */
  readonly isSafe?: readonly string[] | undefined;
  /** For a filter: the strategy with which its input is escaped first, unless that is safe. */
  readonly preEscape?: string | undefined;
  /** Passes the `Environment` first. */
  readonly needsEnvironment?: boolean | undefined;
  /** Passes a copy of the template's variables first, after the environment. */
  readonly needsContext?: boolean | undefined;
  /**
   * The names of the arguments between the parentheses: `['width', 'suffix?', '...rest']`. By default they are read
   * from the callback, and all are optional.
   */
  readonly parameters?: readonly string[] | undefined;
}

/** The parameters of a function as it is written, or none when one of them is not a plain name. */
function parameterNames(callback: (...values: never[]) => unknown): string[] {
  let source = String(callback).replaceAll(/\/\*.*?\*\/|'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"/gs, '');
  const single = /^(?:async\s+)?([\w$]+)\s*=>/.exec(source);
  source = source.slice(source.indexOf('(') + 1);
  let list = '';
  let depth = 0;
  for (const character of source) {
    depth += Number('([{'.includes(character)) - Number(')]}'.includes(character));
    if (depth < 0) {
      break;
    }
    list += depth === 0 ? character : '';
  }
  const names = (single?.[1] ?? list)
    .split(',')
    .map((part) => part.split('=')[0]!.trim())
    .filter(Boolean);
  return names.every((name) => /^(?:\.\.\.)?[\w$]+$/.test(name)) ? names : [];
}

/** A filter, function or test. Its callback may return a promise. A `*` in its name matches any text, which is passed on. */
export abstract class TwigCallable {
  abstract readonly kind: CallableKind;
  #parameters: readonly string[] | undefined;

  constructor(
    readonly name: string,
    readonly callback: (...values: never[]) => unknown,
    readonly options: TwigCallableOptions = {},
  ) {}

  /** The arguments that a template writes between the parentheses. */
  get parameters(): readonly string[] {
    this.#parameters ??=
      this.options.parameters ??
      parameterNames(this.callback)
        .filter((name, index) => index >= this.implicitCount || name.startsWith('...'))
        .map((name) => (name.startsWith('...') ? name : `${name}?`));
    return this.#parameters;
  }

  /** @internal How many values the callback gets before those arguments. */
  get implicitCount(): number {
    const { needsEnvironment, needsContext } = this.options;
    const flags = [needsEnvironment, needsContext, this.kind !== 'function'];
    return flags.filter(Boolean).length + this.name.split('*').length - 1;
  }
}

/** `{{ value|name(arguments) }}` calls `callback(value, ...arguments)`. */
export class TwigFilter extends TwigCallable {
  readonly kind = 'filter';
}

/** `{{ name(arguments) }}` calls `callback(...arguments)`. */
export class TwigFunction extends TwigCallable {
  readonly kind = 'function';
}

/** `{% if value is name(arguments) %}` calls `callback(value, ...arguments)`. */
export class TwigTest extends TwigCallable {
  readonly kind = 'test';
}
