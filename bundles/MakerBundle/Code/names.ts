import { snakeCase as separateWords } from 'partita/support';

const RESERVED_WORDS = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof undefined var void while with yield`.split(/\s+/),
);

/** Generated code and compiled decorators rely on these, so no generated class may hide one. */
const GLOBALS = new Set(['Array', 'Buffer', 'Date', 'Object', 'Promise', 'Reflect', 'Symbol']);
const UNCOUNTABLE = /(news|series|species|data|information|staff|equipment|media)$/i;
const IRREGULAR = { person: 'people', child: 'children', movie: 'movies', cookie: 'cookies', status: 'statuses' };

export function isIdentifier(name: string): boolean {
  return /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name);
}

export function isVariableName(name: string): boolean {
  return isIdentifier(name) && !RESERVED_WORDS.has(name);
}

export function isClassName(name: string): boolean {
  return isVariableName(name) && /^\p{L}[^$]*$/u.test(name) && !GLOBALS.has(name);
}

export function isPropertyName(name: string): boolean {
  return isIdentifier(name) && !(name in Object.prototype);
}

function wordsOf(text: string): string[] {
  return separateWords(text.normalize('NFC'))
    .split(/[^\p{ID_Continue}]+|[_\p{Cf}]/u)
    .filter(Boolean);
}

export function upperFirst(text: string): string {
  return text.replace(/^./u, (first) => first.toUpperCase());
}

export function pascalCase(text: string): string {
  return wordsOf(text).map(upperFirst).join('');
}

export function camelCase(text: string): string {
  const [first = '', ...rest] = wordsOf(text);
  return first + rest.map(upperFirst).join('');
}

export function snakeCase(text: string): string {
  return wordsOf(text).join('_');
}

export function kebabCase(text: string): string {
  return wordsOf(text).join('-');
}

/** `publishedAt` is "published at". */
export function inWords(text: string): string {
  return wordsOf(text).join(' ');
}

function swapEnding(word: string, pairs: ReadonlyArray<readonly string[]>): string | undefined {
  const [from, to] = pairs.find(([ending]) => word.toLowerCase().endsWith(ending!)) ?? [];
  return from && word.slice(0, 1 - from.length) + to!.slice(1);
}

/** The English plural, by the common rules. */
export function plural(word: string): string {
  if (UNCOUNTABLE.test(word) || singular(word) !== word) {
    return word;
  }
  const regular = /(s|x|z|ch|sh)$/.test(word) ? `${word}es` : `${word.replace(/(?<=[^aeiou])y$/, 'ie')}s`;
  return swapEnding(word, Object.entries(IRREGULAR)) ?? regular;
}

/** The English singular, where the word is plainly a plural. */
export function singular(word: string): string {
  if (UNCOUNTABLE.test(word) || /(ss|us|is|as|os|ics)$/.test(word) || word.length < 4) {
    return word;
  }
  const irregular = Object.entries(IRREGULAR).map((pair) => pair.toReversed());
  return swapEnding(word, irregular) ?? word.replace(/ies$/, 'ys').replace(/(?<=ss|x|[^a]ch|sh)es$|s$/, '');
}

/** The name, with a number if it is taken. */
export function freeName(name: string, isTaken: (name: string) => boolean): string {
  let free = name;
  for (let count = 2; isTaken(free); count++) {
    free = `${name}${count}`;
  }
  return free;
}
