import { createRequire } from 'node:module';
import { isPlainObject } from '../../support/index.ts';
import { Markup } from '../Markup.ts';
import { refuse } from '../TwigError.ts';
import { type TwigCallable, TwigFilter, TwigFunction, TwigTest } from './TwigCallable.ts';

type Callback = (...values: never[]) => unknown;

/** The extension API of twig.js. Filters and tests get their arguments as one list. */
export interface TwigJs {
  extendFilter(name: string, filter: Callback): void;
  extendFunction(name: string, callback: Callback): void;
  extendTest(name: string, test: Callback): void;
  /** Gives the internals of the instance, such as `Markup` and `lib`. */
  extend(callback: (internals: never) => void): void;
  readonly filters: Readonly<Record<string, (value: unknown, parameters?: unknown[]) => unknown>>;
}

type Table = Record<string, (...values: unknown[]) => unknown>;

interface Internals {
  readonly filters: Table;
  readonly functions: Table;
  readonly tests: Table;
  readonly logic: { extend: () => void };
  readonly Markup: (text: string) => unknown;
}

function createInstance(): { api: TwigJs; internals: Internals } {
  const { factory } = createRequire(import.meta.url)('twig') as { factory(): TwigJs };
  const api = factory();
  let internals!: Internals;
  api.extend((found: Internals) => {
    internals = found;
  });
  return { api, internals };
}

let shared: Internals | undefined;

/** The filters, functions and tests of twig.js as it ships them. Its package loads on first use. */
export function twigJs(): Pick<Internals, 'filters' | 'functions' | 'tests'> {
  shared ??= createInstance().internals;
  return shared;
}

function toTwigJs(value: unknown, internals: Internals): unknown {
  if (value instanceof Map) {
    const keys = [...value.keys()].map(String);
    return Object.defineProperty(Object.fromEntries(value), '_keys', {
      value: keys,
      writable: true,
      configurable: true,
    });
  }
  return value instanceof Markup ? internals.Markup(value.toString()) : value;
}

/** Only a String object, which JSON and forms cannot hold, carries twig.js's mark of safety. */
function fromTwigJs(result: unknown, given: readonly unknown[]): unknown {
  if (result instanceof String) {
    const mark: unknown = Reflect.get(result, 'twigMarkup');
    return mark === true || mark === 'html' || mark === 'html_attr' ? new Markup(String(result)) : String(result);
  }
  if (isPlainObject(result) && Array.isArray(result._keys) && !given.includes(result)) {
    const keys = result._keys.map(String).filter((key) => Object.hasOwn(result, key));
    return new Map(keys.map((key) => [key, result[key]]));
  }
  return result;
}

/** Runs code that extends twig.js, on an instance of its own, and returns what it added or replaced. */
export function collectFromTwigJs(extend: (twig: TwigJs) => void): TwigCallable[] {
  const { api, internals } = createInstance();
  const { filters, functions, tests } = internals;
  const before = { filters: { ...filters }, functions: { ...functions }, tests: { ...tests } };
  internals.logic.extend = () => refuse('A twig.js tag needs its interpreter. Add the tag with getTags() instead.');
  extend(api);

  const changed = (table: keyof typeof before): string[] =>
    Object.keys(internals[table]).filter((name) => internals[table][name] !== before[table][name]);
  const adapt = (callback: Table[string], takesList: boolean) => {
    return (context: unknown, ...values: unknown[]): unknown => {
      const given = values.map((value) => toTwigJs(value, internals));
      const list = takesList ? [given[0], given.length > 1 ? given.slice(1) : undefined] : given;
      const result = callback.apply({ context }, list);
      const isPending = typeof (result as PromiseLike<unknown> | undefined)?.then === 'function';
      return isPending ? Promise.resolve(result).then((value) => fromTwigJs(value, given)) : fromTwigJs(result, given);
    };
  };
  const options = { needsContext: true, parameters: ['...values'] };
  return [
    ...changed('filters').map((name) => new TwigFilter(name, adapt(filters[name]!, true), options)),
    ...changed('functions').map((name) => new TwigFunction(name, adapt(functions[name]!, false), options)),
    ...changed('tests').map((name) => new TwigTest(name, adapt(tests[name]!, true), options)),
  ];
}
