import { setTimeout as sleep } from 'node:timers/promises';
import * as fc from 'fast-check';
import { runInScope } from 'partita/scope';
import { t, TranslationError, Translator } from 'partita/translation';
import { describe, expect, test } from 'vitest';
import { errorOf } from '../support/project.ts';

const plain = (message, parameters, locale = 'en') => new Translator().trans(message, parameters, undefined, locale);
const icu = (message, parameters, locale = 'en') =>
  new Translator()
    .addMessages(locale, { key: message }, 'messages+intl-icu')
    .trans('key', parameters, undefined, locale);
const greeter = () =>
  new Translator({ fallbacks: ['en'] })
    .addMessages('en', { hello: 'Hello %name%', world: 'world' })
    .addMessages('fr', { hello: 'Bonjour %name%', world: 'monde' })
    .addMessages('de', { hello: 'Hallo %name%' });

describe('The locale', () => {
  test('belongs to one scope', async () => {
    const translator = greeter();
    const greet = (locale, pause) =>
      runInScope(async () => {
        translator.locale = locale;
        await sleep(pause);
        return translator.trans('hello', { '%name%': 'A' });
      });
    expect(await Promise.all([greet('fr', 5), greet('de', 1)])).toEqual(['Bonjour A', 'Hallo A']);
    expect(translator.locale).toBe('en');
    expect((await errorOf(() => (translator.locale = 'fr'))).code).toBe('no_scope');
  });

  test('can be changed for one piece of work', async () => {
    const translator = greeter();
    const later = () => sleep(1).then(() => translator.locale);
    const locales = await runInScope(() => Promise.all([translator.withLocale('fr', later), later()]));
    expect(locales).toEqual(['fr', 'en']);
  });

  test.each([
    ['es-ar', ['es_AR', 'es_419', 'es', 'en']],
    ['zh_Hant_TW', ['zh_Hant_TW', 'zh_Hant', 'en']],
    ['en_GB', ['en_GB', 'en_001', 'en']],
    ['nb_NO', ['nb_NO', 'nb', 'no', 'en']],
    ['de_DE.UTF-8', ['de_DE.UTF_8', 'de_DE', 'de', 'en']],
  ])('%s falls back through its parents', (locale, chain) => {
    expect(greeter().localesFor(locale)).toEqual(chain);
  });
});

describe('A plain message', () => {
  test('translates translatable ids and parameters in the same locale', () => {
    expect(greeter().trans(t('hello', { '%name%': t('world') }), {}, undefined, 'fr')).toBe('Bonjour monde');
  });

  test('takes names that objects inherit as any others', () => {
    const translator = new Translator().addMessages('en', JSON.parse('{"__proto__": "own"}'));
    expect(['__proto__', 'constructor'].map((id) => translator.trans(id))).toEqual(['own', 'constructor']);
    expect(icu('{constructor} {x, select, a {a} other {other}}', { x: 'toString' })).toBe('{constructor} other');
  });

  test.each([
    ['en', [0, 1, 2, 1.5], '1011'],
    ['fr-CA', [0, 1, 2, 1.5], '0010'],
    ['pt-BR', [0, 2], '01'],
    ['pt', [0, 1], '10'],
    ['uk', [1, 11, 21, 22, 112, 25], '020122'],
    ['pl', [1, 21, 22, 12], '0212'],
    ['lt', [1, 2, 10, 11, 21], '01220'],
    ['sl', [101, 2, 104, 5], '0123'],
    ['ro', [1, 0, 119, 20], '0112'],
    ['ja', [1, 2], '00'],
  ])('takes the plural forms of %s', (locale, counts, forms) => {
    const translator = new Translator({ defaultLocale: locale }).addMessages(locale, { key: '0|1|2|3' });
    expect(counts.map((count) => translator.trans('key', { '%count%': count })).join('')).toBe(forms);
  });

  test('names itself and the fix when it has no form for a count', async () => {
    const { message } = await errorOf(() => plain('a|b', { '%count%': 5 }, 'ru'));
    expect(message).toMatch(/"a\|b" \(domain messages, locale ru\).*count 5.*form 3/);
  });

  test('never reads a value as a placeholder or a plural form', () => {
    const value = fc.string({ unit: fc.constantFrom('%a%', '%b%', '|', '$&', '{0}', 'x') });
    const property = fc.property(value, value, (a, b) => {
      expect(plain('one|%a%-%b%', { '%a%': a, '%b%': b, '%count%': 2 })).toBe(`${a}-${b}`);
    });
    fc.assert(property, { seed: 1 });
  });

  test('chooses an interval exactly when the count lies in it', () => {
    const small = fc.integer({ min: -4, max: 4 }).map((value) => value / 2);
    const property = fc.property(
      small,
      small,
      small,
      fc.boolean(),
      fc.boolean(),
      (low, high, count, hasLow, hasHigh) => {
        const isInside = (count > low || (hasLow && count === low)) && (count < high || (hasHigh && count === high));
        const message = `${hasLow ? '[' : ']'}${low}, ${high}${hasHigh ? ']' : '['} in|[-Inf,Inf] out`;
        expect(plain(message, { '%count%': count })).toBe(isInside ? 'in' : 'out');
      },
    );
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

describe('An ICU message', () => {
  test.each([
    ["l'<b>{n}</b>", 'eau', 'fr', "l'<b>eau</b>"],
    ['{n} {n, number}', 1234.5, 'es', '1234.5 1.234,5'],
    ['{n, number, integer} {n, number, 000.00}', 2.5, 'en', '2 002.50'],
    ['{n, number, ::currency/EUR}', 3.5, 'de', '3,50\u00a0€'],
    ['{n, number, ::percent} {n, number, ::%x100} {n, number, percent}', 2, 'en', '2% 200% 200%'],
    ['{n, number}', 2n ** 64n, 'en', '18,446,744,073,709,551,616'],
    ['{n, plural, one {a} other {# b}}', '1', 'en', 'a'],
    ['{n, select, true {yes} other {no}}', true, 'en', 'yes'],
    ['{n, date, long} / {n, date, ::yMMM}', new Date(2024, 1, 29), 'de', '29. Februar 2024 / Feb. 2024'],
    ['{m, plural, other {#}}', 1, 'en', '{m}'],
    ['{n, number, currency}', 1234.5, 'en_US', '$1,234.50'],
    ['{n, number, currency}', 1234.5, 'de_DE', '1.234,50\u00a0€'],
    ['{n, number, currency}', 1234.5, 'de_CH', 'CHF\u00a01’234.50'],
    ['{n, number, currency}', 1234.5, 'en', '¤1,234.50'],
    ['{n, number,$#,##0.00} {n, number,0.0%} {n, number,0.00E0 m}', -0.125, 'de', '-$0,12 -12,5% -1,25E-1 m'],
    ['{n, plural, =-1.50 {x=2.5 {n}} =1.0 {a} other {b}}', -1.5, 'en', 'x=2.5 -1.5'],
    ['{n, plural, many {#} other {b}}', 11, 'ar', '١١'],
    ["{n, ordinal} '{n, ordinal}'", 1023, 'en', '1,023rd {n, ordinal}'],
    ['{n,ordinal}', 1, 'fr_CA', '1er'],
    ["{n, date, EEEE d MMMM y 'à' HH:mm}", new Date(2024, 2, 5, 9, 7), 'fr', 'mardi 5 mars 2024 à 09:07'],
    ['{n, date, d MMMM / LLLL yy} {n, time, <h a>}', new Date(2024, 2, 5), 'pl', '5 marca / marzec 24 <12 AM>'],
    ['{n, date, d MMM}', new Date(2024, 2, 5), 'cs', '5 bře'],
    ['{n, date, MMMd日}', new Date(2024, 2, 5), 'ja', '3月5日'],
    ['{n, number, ::group-off}', 1234.56789, 'en', '1234.56789'],
    ['{n, time, short}', new Date(2024, 2, 5, 14, 7), 'en', '2:07\u202fPM'],
    ['{n, number, ::currency/USD unit-width-iso-code}', 2, 'en', 'USD\u00a02.00'],
    ['{n, number, ::currency/USD unit-width-short}', 2, 'en', '$2.00'],
  ])('formats %s', (message, n, locale, expected) => {
    expect(icu(message, { n }, locale)).toBe(expected);
  });

  test.each([
    ['{n, plural, one {a}}', 'missing other clause'],
    ['{n, number, money}', '::currency/EUR'],
    ['{n, date}', 'not a date'],
    ['{n, date, shrot}', 'none of short, medium, long, full'],
    ['{n, number, ::curency/EUR}', '"curency" is not supported'],
    ['{n, spellout}', 'the ICU type "spellout"'],
    ['{n, choice, 0#a|1#b}', 'Use a plural'],
  ])('explains what is wrong with %s', async (message, advice) => {
    expect((await errorOf(() => icu(message, { n: 'x' }))).message).toContain(advice);
  });

  test('can be its own id, when the domain says that it is one', () => {
    expect(new Translator().trans('{n, plural, one {# egg} other {# eggs}}', { n: 2 }, 'shop+intl-icu')).toBe('2 eggs');
  });

  test('gives text or a TranslationError for any input', () => {
    const pieces = [
      '{',
      '}',
      'n',
      ',',
      ' ',
      "'",
      '#',
      'plural',
      'number',
      'other',
      '::',
      '<',
      '{n, plural, other {',
      '{n, number, ',
    ];
    const property = fc.property(fc.string({ unit: fc.constantFrom(...pieces) }), (message) => {
      try {
        return typeof icu(message, { n: 1 }) === 'string';
      } catch (error) {
        return error instanceof TranslationError;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});
