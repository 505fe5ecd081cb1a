import { inspect } from 'node:util';
import { semantics } from '../../expression-language/index.ts';
import { andThen } from '../../support/index.ts';
import type { Environment } from '../Environment.ts';
import type { TwigFunction } from '../extension/TwigCallable.ts';
import { twigJs } from '../extension/twigJs.ts';
import { isIterable, iterable, settleItems, valuesOf } from '../runtime/collections.ts';
import { escapeHtml } from '../runtime/escapers.ts';
import { spaceship } from '../runtime/operators.ts';
import type { TemplateStore } from '../runtime/TemplateStore.ts';
import { refuse } from '../TwigError.ts';
import { getConstant, getEnum } from './constants.ts';
import { defineFunction } from './define.ts';
import { toInteger } from './numbers.ts';
import { charactersOf } from './strings.ts';

const { isTruthy, range, toText } = semantics;

const SAFE = { isSafe: ['all'] };

/** Stands for the callback of what the compiler turns into code by itself. */
export function compiledInPlace(): never {
  return refuse('This is part of the language, and can be called only from a template.');
}

function extreme(name: string, sign: number): TwigFunction {
  return defineFunction(`${name}(value, ...values)`, (...values: unknown[]) =>
    andThen(settleItems(values.length === 1 ? values[0] : values), (settled) => {
      const items = valuesOf(iterable(settled, `${name}() with one argument`));
      return items.length === 0
        ? refuse(`${name}() needs at least one item.`)
        : items.reduce((best, item) => (spaceship(item, best) * sign > 0 ? item : best));
    }),
  );
}

function random(values: unknown = null, max: unknown = null): unknown {
  const pick = twigJs().functions.random!;
  if (values === null || typeof values === 'number') {
    const low = max === null ? 0 : toInteger(values);
    return values === null && max === null ? pick() : low + (pick(toInteger(max ?? values) - low) as number);
  }
  if (typeof values === 'string') {
    return pick(charactersOf(values)) ?? '';
  }
  const items = isIterable(values) ? valuesOf(values) : [values];
  return items.length === 0 ? refuse('random() cannot pick from an empty list.') : pick(items);
}

function cycle(values: unknown, position: unknown): unknown {
  const items = isIterable(values) ? valuesOf(values) : [values];
  return items.length === 0
    ? refuse('cycle() needs at least one item.')
    : twigJs().functions.cycle!(items, toInteger(position));
}

function dump(context: object, ...values: unknown[]): string {
  const texts = (values.length > 0 ? values : [context]).map((value) => inspect(value, { depth: 4 }));
  return texts.map((text) => `<pre class="dump">${escapeHtml(text)}</pre>`).join('');
}

export function coreFunctions(environment: Environment, store: TemplateStore): TwigFunction[] {
  return [
    defineFunction('parent', compiledInPlace, SAFE),
    defineFunction('block(name, template?)', compiledInPlace, SAFE),
    defineFunction('include(template, variables?, with_context?, ignore_missing?)', compiledInPlace, SAFE),
    defineFunction('attribute(variable, attribute, arguments?)', compiledInPlace),
    defineFunction(
      'source(name, ignore_missing?)',
      (name: unknown, ignoreMissing: unknown) =>
        environment.loader.find(toText(name))?.read() ??
        (isTruthy(ignoreMissing) ? '' : store.failMissing([toText(name)])),
      SAFE,
    ),
    defineFunction('template_from_string(template, name?)', (code: unknown, name: unknown) =>
      store.create({ name: toText(name ?? 'string template'), version: '', read: () => toText(code) }),
    ),
    defineFunction('range(low, high, step?)', range),
    defineFunction('cycle(values, position)', cycle),
    defineFunction('random(values?, max?)', random),
    extreme('max', 1),
    extreme('min', -1),
    defineFunction('constant(constant, object?)', (name: unknown, object: unknown) =>
      getConstant(store.registry, name, object),
    ),
    defineFunction('enum(enum)', (name: unknown) => {
      const members = getEnum(store.registry, name);
      return { cases: () => Object.values(members), ...members };
    }),
    defineFunction('enum_cases(enum)', (name: unknown) => Object.values(getEnum(store.registry, name))),
    defineFunction('dump(...values)', environment.options.debug ? dump : () => '', {
      isSafe: ['html'],
      needsContext: true,
    }),
  ];
}
