import { semantics } from '../../expression-language/index.ts';
import { DateInterval } from '../dates/DateInterval.ts';
import { formatDate } from '../dates/formatDate.ts';
import { parseDate, toDate } from '../dates/parseDate.ts';
import type { Environment } from '../Environment.ts';
import type { Registry } from '../extension/Registry.ts';
import type { TwigFilter, TwigTest } from '../extension/TwigCallable.ts';
import type { TwigExtensionInterface } from '../extension/TwigExtensionInterface.ts';
import { twigJs } from '../extension/twigJs.ts';
import { intlFilters, intlFunctions } from '../intl/callables.ts';
import { Markup } from '../Markup.ts';
import { entriesOf, isIterable } from '../runtime/collections.ts';
import { ESCAPERS } from '../runtime/escapers.ts';
import { escapeValue } from '../runtime/helpers.ts';
import { arrow, isEmpty } from '../runtime/operators.ts';
import type { TemplateStore } from '../runtime/TemplateStore.ts';
import { CONTROL_TAGS } from '../syntax/controlTags.ts';
import { REUSE_TAGS } from '../syntax/reuseTags.ts';
import { refuse } from '../TwigError.ts';
import { getConstant, PHP_CONSTANTS } from './constants.ts';
import { defineFilter, defineFunction, defineTest } from './define.ts';
import type { FormatOptions } from './FormatOptions.ts';
import { compiledInPlace, coreFunctions } from './functions.ts';
import { listFilters } from './lists.ts';
import { numberFilters, toInteger } from './numbers.ts';
import { STRING_FILTERS } from './strings.ts';

const { isIdentical, isTable, toText } = semantics;

function dateFilters({
  timezone = 'UTC',
  dateFormat = 'F j, Y H:i',
  intervalFormat = '%d days',
}: FormatOptions): TwigFilter[] {
  return [
    defineFilter('date(format?, timezone?)', (value: unknown, format: unknown, zone: unknown) =>
      value instanceof DateInterval
        ? value.format(toText(format ?? intervalFormat))
        : formatDate(toDate(value, zone, timezone), toText(format ?? dateFormat)),
    ),
    defineFilter('date_modify(modifier)', (value: unknown, modifier: unknown) =>
      parseDate(toText(modifier), toDate(value, false, timezone), true),
    ),
  ];
}

function languageFilters(registry: Registry): TwigFilter[] {
  const escape = (value: unknown, strategy: unknown = 'html'): unknown =>
    escapeValue(value, registry.escaper(toText(strategy)));
  return [
    defineFilter('raw', compiledInPlace, { isSafe: ['all'] }),
    defineFilter('default(default?)', compiledInPlace),
    defineFilter('escape(strategy?)', escape),
    defineFilter('e(strategy?)', escape),
    defineFilter('invoke(...arguments)', (callback: unknown, ...values: unknown[]) =>
      arrow(callback, 'The filter "invoke"')(...values),
    ),
  ];
}

function isSequence(value: unknown): boolean {
  return Array.isArray(value) || (isIterable(value) && entriesOf(value).every(([key], index) => key === index));
}

function coreTests(registry: Registry): TwigTest[] {
  return [
    defineTest('defined', compiledInPlace),
    defineTest('null', (value: unknown) => twigJs().tests.none!(value)),
    defineTest('none', (value: unknown) => twigJs().tests.none!(value)),
    defineTest('even', (value: unknown) => twigJs().tests.even!(toInteger(value))),
    defineTest('odd', (value: unknown) => twigJs().tests.odd!(Math.abs(toInteger(value)))),
    defineTest('divisible by(divisor)', (value: unknown, divisor: unknown) =>
      twigJs().tests['divisible by']!(toInteger(value), [toInteger(divisor) || refuse('Cannot divide by zero.')]),
    ),
    defineTest('same as(other)', isIdentical),
    defineTest('empty', isEmpty),
    defineTest('iterable', isIterable),
    defineTest('sequence', isSequence),
    defineTest('mapping', (value: unknown) =>
      isTable(value) || isIterable(value)
        ? !isSequence(value)
        : typeof value === 'object' && value !== null && !(value instanceof Markup),
    ),
    defineTest('constant(constant, object?)', (value: unknown, name: unknown, object: unknown) =>
      isIdentical(value, getConstant(registry, name, object)),
    ),
  ];
}

/** Twig's own tags, filters, functions and tests. Where twig.js gives Twig's answer, it does the work. */
export function createCoreExtension(
  environment: Environment,
  registry: Registry,
  store: TemplateStore,
): TwigExtensionInterface {
  const { options } = environment;
  const { timezone = 'UTC' } = options;
  return {
    getTags: () => [...CONTROL_TAGS, ...REUSE_TAGS],
    getConstants: () => PHP_CONSTANTS,
    getEscapers: () => ESCAPERS,
    getTests: () => coreTests(registry),
    getFilters: () => [
      ...languageFilters(registry),
      ...STRING_FILTERS,
      ...listFilters(timezone),
      ...numberFilters(options),
      ...dateFilters(options),
      ...intlFilters(options),
    ],
    getFunctions: () => [
      ...coreFunctions(environment, store),
      ...intlFunctions(options),
      defineFunction('date(date?, timezone?)', (value: unknown, zone: unknown) => toDate(value, zone, timezone)),
    ],
  };
}
