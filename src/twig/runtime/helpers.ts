import { semantics } from '../../expression-language/index.ts';
import { andThen, didYouMean, type MaybePromise, setOwn } from '../../support/index.ts';
import type { Environment } from '../Environment.ts';
import type { Registry } from '../extension/Registry.ts';
import type { CallableKind } from '../extension/TwigCallable.ts';
import { hasConstant } from '../library/constants.ts';
import { Markup } from '../Markup.ts';
import { locate, refuse } from '../TwigError.ts';
import { type Access, getAttribute, hasAttribute } from './attributes.ts';
import { collect, createHash, iterable, toSequence, toVariables, valuesOf } from './collections.ts';
import { isEmpty, operators } from './operators.ts';
import type { Context, Run } from './TemplateDefinition.ts';
import type { Template } from './Template.ts';
import type { TemplateStore } from './TemplateStore.ts';
import { attempt, drive, ready, retry, settle, type Task, wait } from './waiting.ts';

const { isStringable, isTruthy, toNumber, toText } = semantics;

const MAX_DEPTH = 500;

type Escaper = (text: string) => string;

/** Numbers, booleans and null have no text that could do harm, and stay what they are. */
export function escapeValue(value: unknown, escaper: Escaper): unknown {
  return typeof value === 'string' || isStringable(value) ? escaper(toText(value)) : value;
}

/** Apart from its callers, so that printing a string allocates no closure. */
function printObject(value: object, escaper: Escaper): MaybePromise<string> {
  return value instanceof Markup ? value.toString() : attempt(() => escaper(toText(value)));
}

function printWith(escaper: Escaper): (value: unknown) => MaybePromise<string> {
  return (value) => {
    if (typeof value === 'string') {
      return escaper(value);
    }
    return typeof value === 'object' && value !== null ? printObject(value, escaper) : toText(value);
  };
}

function objectUnlessEmpty(value: object): unknown {
  return attempt(() => andThen(isEmpty(value), (empty) => (empty ? null : value)));
}

function unlessEmpty(value: unknown): unknown {
  if (typeof value === 'object' && value !== null) {
    return objectUnlessEmpty(value);
  }
  return value === '' || value === false ? null : value;
}

function* nothing(): Task<string> {
  return (yield* wait('')) as string;
}

/** What generated code calls, apart from what belongs to one environment. */
const SHARED = {
  createHash,
  drive,
  hasAttribute,
  hasConstant,
  isTruthy,
  locate,
  operators,
  ready,
  refuse,
  retry,
  setOwn,
  settle,
  toNumber,
  toSequence,
  toText,
  toVariables,
  printRaw: printWith((text) => text),
  toMarkup: (text: string) => (text === '' ? '' : new Markup(text)),
  escapeUnlessMarkup: (value: unknown, escaper: Escaper) =>
    value instanceof Markup ? value : escapeValue(value, escaper),
  unlessEmpty,
  spreadValues: (value: unknown) => andThen(collect(value), (items) => valuesOf(iterable(items, '"..."'))),
  getOwn: (context: Context, name: string) => (Object.hasOwn(context, name) ? context[name] : undefined),
  checkVariable: (context: Context, name: string) =>
    Object.hasOwn(context, name)
      ? null
      : refuse(`There is no variable "${name}".${didYouMean(name, Object.keys(context))}`),
  checkImported: (template: Template | undefined) =>
    template ?? refuse('The "import" for this macro has not run. Move it into this block or macro.'),
  importsOf: (run: Run, template: Template) => {
    run.imports ??= new Map();
    return run.imports.get(template) ?? run.imports.set(template, {}).get(template);
  },
  createLoop: (parent: Context, index: number, length: number) => ({
    parent,
    index0: index,
    index: index + 1,
    first: index === 0,
    revindex0: length - index - 1,
    revindex: length - index,
    length,
    last: index === length - 1,
  }),
  include: (template: Template | undefined, context: Context, run: Run, depth: number) =>
    template === undefined ? nothing() : template.display(context, undefined, run, depth),
  deeper: (depth: number) =>
    depth < MAX_DEPTH
      ? depth + 1
      : refuse(
          `Templates, blocks and macros nest deeper than ${MAX_DEPTH} levels. One of them includes, extends or calls itself without end.`,
        ),
};

export const HELPER_NAMES = [
  ...Object.keys(SHARED),
  'environment',
  'store',
  'globals',
  'link',
  'escaper',
  'printer',
  'getAttribute',
];

/** The values behind `HELPER_NAMES`. */
export function createHelpers(environment: Environment, registry: Registry, store: TemplateStore): object {
  const link = (kind: CallableKind, name: string): unknown => registry.find(kind, name)!.callable.callback;
  const printer = (strategy: string): unknown => {
    try {
      return printWith(registry.escaper(strategy));
    } catch (error) {
      // Thrown when something is printed, so that it gets a line.
      return () => {
        throw error;
      };
    }
  };
  const escaper = (strategy: string): Escaper => registry.escaper(strategy);
  const { timezone = 'UTC' } = environment.options;
  const read = (object: unknown, key: unknown, access: Access, values: unknown[], isStrict: boolean): unknown =>
    getAttribute(object, key, access, values, isStrict, timezone);
  return { ...SHARED, environment, store, globals: registry.globals, link, escaper, printer, getAttribute: read };
}
