import { createRequire } from 'node:module';
import type * as Library from 'intl-messageformat';
import { LRUCache } from 'lru-cache';
import { messageOf } from '../../support/index.ts';
import { toLanguageTag } from '../locale/locales.ts';
import { TranslationError } from '../TranslationError.ts';
import { dateFormatter, numberFormatter, ordinalFormatter, type Style } from './icuStyles.ts';
import { toNumber, toText } from './values.ts';

type Values = ReadonlyMap<string, unknown>;
/** `count` is what `#` stands for. */
type Render = (values: Values, count: number) => string;

/** A node of the library's syntax tree. */
interface Element {
  readonly type: number;
  readonly value: string;
  readonly style?: Style;
  readonly options?: Readonly<Record<string, { readonly value: Element[] }>>;
  readonly offset?: number;
  readonly pluralType?: Intl.PluralRuleType;
}

const KINDS = ['literal', 'argument', 'number', 'date', 'time', 'select', 'plural', 'pound'] as const;

// The parser takes an apostrophe before an angle bracket for a quote, which ICU does not: "l'<b>eau</b>". So the
// brackets pass through it as two code points that Unicode keeps out of text.
const [OPENING, CLOSING] = ['\uFDD2', '\uFDD3'];

// The parser takes only whole numbers after "=", so one such as =1.5 passes through it as a name that starts so.
const FRACTION = 'exactFraction';

// The parser has no type "ordinal", so that passes through it as a number with this style.
const ORDINAL = '\uFDD4';

/** What to write in place of the types that Intl cannot format. */
const UNSUPPORTED_TYPES = new Map([
  ['spellout', 'Write the words as cases of a plural: {n, plural, =1 {one} =2 {two} other {#}}.'],
  ['duration', 'Pass the hours, minutes and seconds as parameters of their own: {minutes}:{seconds, number, 00}.'],
  ['choice', 'Use a plural: {n, plural, =0 {none} one {# item} other {# items}}.'],
]);

const compiled = new LRUCache<string, Render>({ max: 5000 });
let library: typeof Library | undefined;

function parse(message: string, tag: string): Element[] {
  library ??= createRequire(import.meta.url)('intl-messageformat') as typeof Library;
  const masked = message
    .replaceAll('<', OPENING)
    .replaceAll('>', CLOSING)
    .replaceAll(/(,\s*)ordinal(?=\s*\})/g, `$1number,${ORDINAL}`)
    .replaceAll(
      /=(-?)(\d+)\.(\d+)(?=\s*\{)/g,
      (_all, sign: string, whole: string, part: string) => `${FRACTION}${sign && 'm'}${whole}_${part}`,
    );
  return new library.IntlMessageFormat(masked, tag).getAst() as Element[];
}

function unmask(text: string): string {
  return text
    .replaceAll(OPENING, '<')
    .replaceAll(CLOSING, '>')
    .replaceAll(`number,${ORDINAL}`, 'ordinal')
    .replaceAll(
      new RegExp(`${FRACTION}(m?)(\\d+)_`, 'g'),
      (_all, sign: string, whole: string) => `=${sign && '-'}${whole}.`,
    );
}

/** `=1.0` and `=1` are one case. */
function caseOf(key: string): string {
  const name = unmask(key);
  return name.startsWith('=') ? `=${Number(name.slice(1))}` : name;
}

function dateOf(name: string, value: unknown): Date {
  const date = new Date(value as Date | number | string);
  if (value === null || Number.isNaN(date.getTime())) {
    throw new TranslationError('invalid_message', `The parameter "${name}" is not a date. Pass a Date.`);
  }
  return date;
}

/** Formats an element, given the value of its parameter. */
function compileArgument(element: Element, tag: string): (value: unknown, values: Values) => string {
  const kind = KINDS[element.type];
  const branches = new Map(
    Object.entries(element.options ?? {}).map(([key, { value }]) => [caseOf(key), compileAll(value, tag)]),
  );
  const style = typeof element.style === 'string' ? unmask(element.style) : element.style;
  const branch = (key: string): Render => branches.get(key) ?? branches.get('other')!;
  switch (kind) {
    case 'number': {
      const format = element.style === ORDINAL ? ordinalFormatter(tag) : numberFormatter(style, tag);
      return (value) => format(typeof value === 'bigint' ? value : (toNumber(value) ?? 0));
    }
    case 'date':
    case 'time': {
      const format = dateFormatter(kind, style, tag);
      return (value) => format(dateOf(element.value, value));
    }
    case 'select':
      return (value, values) => {
        const key = typeof value === 'boolean' && branches.has(String(value)) ? String(value) : toText(value);
        return branch(key)(values, 0);
      };
    case 'plural': {
      const rules = new Intl.PluralRules(tag, { type: element.pluralType });
      return (value, values) => {
        const exact = toNumber(value) ?? 0;
        const count = exact - (element.offset ?? 0);
        return (branches.get(`=${exact}`) ?? branch(rules.select(count)))(values, count);
      };
    }
    default:
      return toText;
  }
}

function compileElement(element: Element, tag: string): Render {
  if (KINDS[element.type] === 'literal') {
    const text = unmask(element.value);
    return () => text;
  }
  if (KINDS[element.type] === 'pound') {
    const format = numberFormatter(undefined, tag);
    return (_values, count) => format(count);
  }
  const format = compileArgument(element, tag);
  const name = element.value;
  return (values) => (values.has(name) ? format(values.get(name), values) : `{${name}}`);
}

function compileAll(elements: readonly Element[], tag: string): Render {
  const parts = elements.map((element) => compileElement(element, tag));
  return (values, count) => parts.reduce((text, part) => text + part(values, count), '');
}

function explain(message: string, error: unknown): string {
  const problem = messageOf(error).toLowerCase().replaceAll('_', ' ');
  const column = (error as { location?: { start: { offset: number } } }).location?.start.offset;
  const type = [...UNSUPPORTED_TYPES.keys()].find((name) => new RegExp(`,\\s*${name}\\s*[,}]`).test(message));
  if (problem === 'invalid argument type' && type !== undefined) {
    return `"${message}" has the ICU type "${type}", which is not supported. ${UNSUPPORTED_TYPES.get(type)}`;
  }
  return (
    `"${message}" is not a valid ICU message: ${problem}${column === undefined ? '' : `, at character ${column + 1}`}. ` +
    `Close each brace, give each plural and select an "other" case, and write a literal brace as '{'.`
  );
}

/** Throws when the message is not valid ICU. */
export function compileIcu(message: string, locale: string): Render {
  const key = `${locale} ${message}`;
  let render = compiled.get(key);
  if (render === undefined) {
    const tag = toLanguageTag(locale);
    try {
      render = compileAll(parse(message, tag), tag);
    } catch (error) {
      throw error instanceof TranslationError
        ? error
        : new TranslationError('invalid_message', explain(message, error));
    }
    compiled.set(key, render);
  }
  return render;
}

/** Formats an ICU message. `%name%` and `{{ name }}` are accepted for `name`; a missing parameter stays in the text. */
export function formatIcu(message: string, values: Values, locale: string): string {
  const named = new Map<string, unknown>();
  values.forEach((value, name) => named.set(name.replace(/^[%{][%{ ]*|[%} ]+$/g, ''), value));
  return compileIcu(message, locale)(named, 0);
}
