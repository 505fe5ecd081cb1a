import { FormError } from '../FormError.ts';
import { languageTag } from './languageTag.ts';
import { remembered } from './remembered.ts';
import { type ClockPart, EPOCH, fromClock, type WallClock } from './WallClock.ts';

export type DateStyle = 'full' | 'long' | 'medium' | 'short';

const PARTS: Readonly<Record<string, ClockPart>> = {
  y: 'year',
  M: 'month',
  L: 'month',
  d: 'day',
  H: 'hour',
  h: 'hour',
  m: 'minute',
  s: 'second',
};
const PHP_LETTERS: Readonly<Record<string, string>> = {
  Y: 'yyyy',
  y: 'yy',
  m: 'MM',
  n: 'M',
  M: 'MMM',
  F: 'MMMM',
  d: 'dd',
  j: 'd',
  D: 'EEE',
  l: 'EEEE',
  H: 'HH',
  G: 'H',
  h: 'hh',
  g: 'h',
  i: 'mm',
  s: 'ss',
  A: 'a',
};

function formatter(locale: string, options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
  return new Intl.DateTimeFormat(languageTag(locale), {
    ...options,
    timeZone: 'UTC',
    calendar: 'gregory',
    numberingSystem: 'latn',
  });
}

/** The words that a token such as `MMM` can stand for, in order. */
const wordsFor = remembered((token: string, locale: string): string[] => {
  const width = token.length > 3 ? 'long' : 'short';
  const words = (
    count: number,
    type: string,
    options: Intl.DateTimeFormatOptions,
    time: (index: number) => number,
  ): string[] => {
    const format = formatter(locale, options);
    return Array.from(
      { length: count },
      (_item, index) => format.formatToParts(time(index)).find((part) => part.type === type)!.value,
    );
  };
  if (token === 'a') {
    return words(2, 'dayPeriod', { hour: 'numeric', hour12: true }, (half) => Date.UTC(2000, 0, 1, 9 + half * 6));
  }
  return token.startsWith('E')
    ? words(7, 'weekday', { weekday: width, day: 'numeric' }, (day) => Date.UTC(2023, 0, day + 1))
    : words(12, 'month', { month: width, ...(token.startsWith('M') && { day: 'numeric' }) }, (month) =>
        Date.UTC(2000, month, 15),
      );
});

function quote(text: string): string {
  return /[a-z']/i.test(text) ? `'${text.replaceAll("'", "''")}'` : text;
}

/** The tokens in which a locale writes a date. */
const styleTokens = remembered((dateStyle: DateStyle, locale: string): string[] =>
  formatter(locale, { dateStyle })
    .formatToParts(Date.UTC(2001, 1, 3))
    .map(({ type, value }) => {
      if (type === 'month' && !/^\d+$/.test(value)) {
        return dateStyle === 'medium' || dateStyle === 'short' ? 'MMM' : 'MMMM';
      }
      const letter = { year: 'y', month: 'M', day: 'd', weekday: 'EEEE' }[type as string];
      return letter === undefined ? quote(value) : letter.repeat(type !== 'weekday' && value.length === 2 ? 2 : 1);
    }),
);

function escape(text: string): string {
  return text.replaceAll(/[\\^$.*+?()[\]{}|/]/g, '\\$&').replaceAll(/\s+/g, '\\s*');
}

/** A way to write dates, such as `dd.MM.yyyy`, in ICU's letters. */
export class DatePattern {
  /** Each is a run of one letter, or text. */
  private readonly tokens: ReadonlyArray<{ letters?: string; text?: string }>;
  private readonly isIso: boolean;
  private expression: RegExp | undefined;

  /** `pattern` may also be the name of one of the locale's own styles. */
  constructor(
    pattern: string,
    private readonly locale: string,
  ) {
    const source = ['full', 'long', 'medium', 'short'].includes(pattern)
      ? styleTokens(pattern as DateStyle, locale).join('')
      : pattern;
    this.isIso = pattern.startsWith('yyyy-MM-dd');
    this.tokens = Array.from(source.matchAll(/([a-z])\1*|'((?:[^']|'')*)'|[^a-z']+/gi), ([all, letter, quoted]) => {
      if (letter !== undefined && !Object.hasOwn(PARTS, letter) && letter !== 'a' && letter !== 'E') {
        throw new FormError(
          'invalid_option',
          `The date format "${pattern}" has "${all}". Use y, M, d, E, H, h, m, s and a, and quote other text.`,
        );
      }
      return letter === undefined
        ? { text: all === "''" ? "'" : (quoted?.replaceAll("''", "'") ?? all) }
        : { letters: all };
    });
  }

  /** From the letters of Twig's `date` filter, such as `Y-m-d`. */
  static fromLetters(format: string): DatePattern {
    const pattern = format.replaceAll(/\\(.)|[a-z']/gi, (letter, escaped?: string) => {
      if (escaped === undefined && letter !== "'" && !Object.hasOwn(PHP_LETTERS, letter)) {
        throw new FormError(
          'invalid_option',
          `The input_format "${format}" has "${letter}". Use ${Object.keys(PHP_LETTERS).join(', ')}.`,
        );
      }
      return PHP_LETTERS[letter] ?? quote(escaped ?? letter);
    });
    return new DatePattern(pattern, 'en');
  }

  /** The letters for each part that it has, in its order. */
  get parts(): Map<ClockPart, string> {
    return new Map(
      this.tokens.flatMap(({ letters = '' }) => (PARTS[letters.charAt(0)] ? [[PARTS[letters[0]!]!, letters]] : [])),
    );
  }

  format(clock: WallClock): string {
    return this.tokens.map(({ letters, text }) => text ?? this.write(letters!, clock)).join('');
  }

  /** What the text says, with the rest from `base`; undefined when it does not fit. The date may still not exist. */
  parse(text: string, base: WallClock = EPOCH): WallClock | undefined {
    this.expression ??= new RegExp(`^${this.tokens.map((_token, index) => this.sourceOf(index)).join('')}$`, 'iu');
    const values = text.length > 100 ? undefined : this.expression.exec(text)?.slice(1);
    if (values === undefined) {
      return undefined;
    }
    const clock = { ...base };
    const fields = this.tokens.flatMap(({ letters }) => letters ?? []);
    let half = 0;
    for (const [index, letters] of fields.entries()) {
      const value = values[index]!;
      const position = this.words(letters)?.findIndex((word) => new RegExp(`^${escape(word)}$`, 'iu').test(value));
      if (letters === 'a') {
        half = position!;
      } else if (letters === 'yy' && value.length === 2) {
        // Two digits mean a year from 80 years ago to 20 years ahead.
        const latest = new Date().getUTCFullYear() + 19;
        clock.year = latest - ((latest - Number(value)) % 100);
      } else if (!letters.startsWith('E')) {
        clock[PARTS[letters[0]!]!] = position === undefined ? Number(value) : position + 1;
      }
    }
    if (fields.some((letters) => letters.startsWith('h'))) {
      clock.hour = clock.hour > 12 ? 24 : (clock.hour % 12) + half * 12;
    }
    return clock;
  }

  private words(letters: string): string[] | undefined {
    return /^(?:a|E+|[ML]{3,})$/.test(letters) ? wordsFor(letters, this.locale) : undefined;
  }

  private write(letters: string, clock: WallClock): string {
    const words = this.words(letters);
    if (words !== undefined) {
      const position =
        letters === 'a'
          ? Number(clock.hour >= 12)
          : letters[0] === 'E'
            ? fromClock(clock, 'UTC')!.getUTCDay()
            : clock.month - 1;
      return words[position]!;
    }
    const value =
      letters === 'yy' ? clock.year % 100 : letters[0] === 'h' ? clock.hour % 12 || 12 : clock[PARTS[letters[0]!]!];
    return String(value).padStart(letters.length, '0');
  }

  private sourceOf(index: number): string {
    const { letters, text } = this.tokens[index]!;
    if (letters === undefined) {
      return escape(text!);
    }
    const words = this.words(letters);
    if (words !== undefined) {
      return `(${words.map(escape).join('|')})`;
    }
    if (letters.startsWith('y')) {
      return letters === 'yy' ? '(\\d{2}|\\d{4})' : '(\\d{4})';
    }
    // Digits with nothing between them can only be told apart by their width, and ISO 8601 fixes it too.
    const isFixed = this.isIso || [index - 1, index + 1].some((other) => this.tokens[other]?.letters !== undefined);
    return (isFixed && letters.length === 2) || /^[ms]{2}$/.test(letters) ? '(\\d{2})' : '(\\d{1,2})';
  }
}
