import { semantics } from '../../expression-language/index.ts';
import { andThen } from '../../support/index.ts';
import type { TwigFilter } from '../extension/TwigCallable.ts';
import { twigJs } from '../extension/twigJs.ts';
import { entriesOf, iterable, settleItems } from '../runtime/collections.ts';
import { attempt } from '../runtime/waiting.ts';
import { refuse } from '../TwigError.ts';
import { defineFilter } from './define.ts';
import { convertEncoding, encodeJson, encodeUrl } from './encodings.ts';
import { toInteger } from './numbers.ts';
import { sprintf } from './sprintf.ts';

const { toText } = semantics;

const BLANKS = ' \t\n\r\0\v';
const HTML_FILTER = { preEscape: 'html', isSafe: ['html'] };

/** The code points of a text. */
export function charactersOf(text: string): string[] {
  return Array.from(text);
}

function trim(value: unknown, mask: unknown, side: unknown = 'both'): unknown {
  if (side !== 'both' && side !== 'left' && side !== 'right') {
    refuse('The side of "trim" is "left", "right" or "both".');
  }
  const listed = toText(mask ?? BLANKS);
  const ranges = [...listed.matchAll(/(.)\.\.(.)/gsu)];
  const singles = listed.replaceAll(/.\.\../gsu, '');
  const isMasked = (character: string): boolean =>
    singles.includes(character) || ranges.some(([, low, high]) => character >= low! && character <= high!);
  const characters = charactersOf(toText(value));
  const start = side === 'right' ? 0 : characters.findIndex((character) => !isMasked(character));
  const end = side === 'left' ? characters.length : characters.findLastIndex((character) => !isMasked(character)) + 1;
  return start === -1 ? '' : characters.slice(start, end).join('');
}

/** Longer keys win, and what has been put in is not looked at again. */
function replace(value: unknown, pairs: unknown): string {
  const table = new Map(entriesOf(iterable(pairs, 'The filter "replace"')).map(([key, item]) => [toText(key), item]));
  table.delete('');
  const keys = [...table.keys()].sort((left, right) => right.length - left.length);
  const pattern = new RegExp(keys.map((key) => key.replaceAll(/[$()*+.?[\\\]^{|}]/g, '\\$&')).join('|') || '(?!)', 'g');
  return toText(value).replaceAll(pattern, (key) => toText(table.get(key)));
}

function split(value: unknown, delimiter: unknown, limit: unknown = null): unknown {
  const count = limit === null ? undefined : toInteger(limit);
  if (toText(delimiter) !== '') {
    const parts = twigJs().filters.split!(
      toText(value),
      count === undefined || count < 0 ? [toText(delimiter)] : [toText(delimiter), count],
    );
    return count !== undefined && count < 0 ? (parts as string[]).slice(0, count) : parts;
  }
  return toText(value).match(new RegExp(`.{1,${Math.max(1, count ?? 1)}}`, 'gsu')) ?? [''];
}

/** Tags that are allowed keep their attributes, so the result is still escaped when it is printed. */
function stripTags(value: unknown, allowed: unknown): string {
  const names = Array.isArray(allowed) ? allowed.map(toText) : (toText(allowed).match(/[^<>\s]+/g) ?? []);
  const kept = new Set(names.map((name) => name.toLowerCase()));
  return toText(value).replaceAll(
    /<!--.*?(?:-->|$)|<(?!\s)\/?([^\s/>"']*)(?:"[^"]*"?|'[^']*'?|[^>"'])*>?/gs,
    (tag, name?: string) => (name !== undefined && kept.has(name.toLowerCase()) ? tag : ''),
  );
}

function withSettled(value: unknown, depth: number | undefined, use: (settled: unknown) => unknown): unknown {
  return andThen(settleItems(value, depth), (settled) => attempt(() => use(settled)));
}

export const STRING_FILTERS: readonly TwigFilter[] = [
  defineFilter('upper', (value: unknown) => twigJs().filters.upper!(toText(value))),
  defineFilter('lower', (value: unknown) => twigJs().filters.lower!(toText(value))),
  defineFilter('capitalize', (value: unknown) =>
    toText(value).replace(/^(.)(.*)$/su, (_, first: string, rest: string) => first.toUpperCase() + rest.toLowerCase()),
  ),
  defineFilter('title', (value: unknown) =>
    toText(value).replaceAll(
      /(\p{Cased})([\p{Cased}\p{Case_Ignorable}]*)/gu,
      (_, first: string, rest: string) => first.toUpperCase() + rest.toLowerCase(),
    ),
  ),
  defineFilter('truncate(length?, preserve?, separator?)', (value: unknown, ...settings: unknown[]) =>
    (twigJs().filters.truncate!(toText(value), settings) as string).replace(/\p{Surrogate}/u, ''),
  ),
  defineFilter('trim(character_mask?, side?)', trim),
  defineFilter('replace(from)', (value: unknown, pairs: unknown) =>
    withSettled(pairs, undefined, (settled) => replace(value, settled)),
  ),
  defineFilter('split(delimiter, limit?)', split),
  defineFilter('format(...values)', sprintf),
  defineFilter('striptags(allowable_tags?)', stripTags),
  defineFilter('nl2br', (value: unknown) => toText(value).replaceAll(/\r\n|\n\r|\n|\r/g, '<br />$&'), HTML_FILTER),
  defineFilter('spaceless', (value: unknown) => twigJs().filters.spaceless!(toText(value)), HTML_FILTER),
  defineFilter('url_encode', (value: unknown) => withSettled(value, 0, encodeUrl)),
  defineFilter('json_encode(options?)', (value: unknown, flags: unknown) =>
    withSettled(value, 0, (settled) => encodeJson(settled, toInteger(flags))),
  ),
  defineFilter('convert_encoding(to, from)', convertEncoding),
];
