import * as fc from 'fast-check';
import * as types from 'partita/form';
import { UploadedFile } from 'partita/http-foundation';
import { describe, expect, it } from 'vitest';
import { field, submitted } from './support.ts';

const {
  ChoiceType,
  DateTimeType,
  DateType,
  EnumType,
  FileType,
  IntegerType,
  MoneyType,
  NumberType,
  PercentType,
  TimeType,
} = types;
const LOCALES = ['en', 'de', 'fr', 'es', 'de_CH', 'hi', 'ar_EG', 'sv'];
const SEEDED = { seed: 7, numRuns: 150 };

enum Level {
  Low,
  VeryHigh,
}

it.each([
  ['de', { grouping: false }],
  ['fr', {}],
  ['en', { grouping: true }],
])('1.000 is never read as the integer 1 (%s)', async (locale, options) => {
  expect((await submitted(IntegerType, options, '1.000', { locale })).isSynchronized).toBe(false);
});

it('an integer field shows data with decimals by its rounding mode', async () => {
  expect((await field(IntegerType, { rounding_mode: 'ceil' }, { data: 2.1 })).viewData).toBe('3');
});

it('a checkbox whose empty data is false stays unchecked', async () => {
  expect((await submitted(types.CheckboxType, { empty_data: false }, undefined)).data).toBe(false);
});

describe('input as people type it', () => {
  it.each([
    ['de', NumberType, {}, ' 1.234,5 ', 1234.5],
    ['de', NumberType, {}, '1.5', 1.5],
    ['de', NumberType, {}, '1.234.567', 1_234_567],
    ['de', NumberType, {}, '0.125', 0.125],
    ['fr', NumberType, {}, '1\u202F234,5', 1234.5],
    ['en', NumberType, {}, '+1,234.5', 1234.5],
    ['en', NumberType, {}, '−１２', -12],
    ['hi', NumberType, {}, '12,34,567.5', 1_234_567.5],
    ['de', NumberType, { html5: true }, '1.234', 1.234],
    ['en', NumberType, { input: 'string', scale: 2 }, '12345678901234567.895', '12345678901234567.90'],
    ['de', IntegerType, {}, '12.000', 12_000],
    ['en', IntegerType, { input: 'bigint' }, '9007199254740993', 9_007_199_254_740_993n],
    ['de', MoneyType, { divisor: 100 }, '1.234 €', 123_400],
    ['en', MoneyType, { divisor: 100 }, '19.99', 1999],
    ['en', PercentType, { scale: 1 }, '5.7 %', 0.057],
    ['de', types.RangeType, {}, '0.5', 0.5],
    ['en', types.UrlType, {}, 'example.com:8080/a', 'https://example.com:8080/a'],
    ['en', types.ColorType, {}, '#FF8800', '#ff8800'],
    ['de', DateType, { format: 'medium' }, '4.7.2024', new Date('2024-07-04')],
    ['fr', DateType, { format: 'long', input: 'string' }, '4 Juillet 2024', '2024-07-04'],
    ['en', TimeType, { input: 'string' }, '9:30', '09:30:00'],
    ['en', TimeType, { input: 'string' }, '', null],
    [
      'en',
      TimeType,
      { input: 'string', view_timezone: 'Europe/Berlin', reference_date: new Date('2024-07-04') },
      '12:00',
      '10:00:00',
    ],
    ['en', DateTimeType, { view_timezone: 'Europe/Berlin' }, '2024-07-04T12:00', new Date('2024-07-04T10:00Z')],
    ['en', types.BirthdayType, { widget: 'choice' }, { year: '1950', month: '2', day: '3' }, new Date('1950-02-03')],
    ['en', EnumType, { class: Level }, '0', Level.Low],
    ['en', types.CountryType, {}, 'PT', 'PT'],
    ['en', types.LanguageType, {}, 'he', 'he'],
    ['en', types.LocaleType, {}, 'de_AT', 'de_AT'],
    ['en', types.CurrencyType, {}, 'CHF', 'CHF'],
    ['en', types.TimezoneType, {}, 'Asia/Kolkata', 'Asia/Kolkata'],
  ])('is read: %# in %s', async (locale, type, options, input, expected) => {
    const { data, isValid } = await submitted(type, options, input, { locale });
    expect([data, isValid]).toEqual([expected, true]);
  });

  it.each([
    ['de', NumberType, '1.234', 'This could mean a whole number or a fraction. Enter 1234 or 1,234.'],
    ['en', NumberType, '1,234', 'This could mean a whole number or a fraction. Enter 1234 or 1.234.'],
    ['en', NumberType, '1.234,5', 'Enter a number.'],
    ['en', IntegerType, '3,5', 'Enter a whole number.'],
    ['en', IntegerType, '9007199254740993', 'This number is too large.'],
    ['en', DateType, '2024-02-29T10:00', 'Enter a date that exists, in the expected format.'],
    ['en', TimeType, '24:00', 'Enter a time such as 14:30.'],
    ['en', types.TextType, 'a\0b', 'This entry cannot be used.'],
    ['en', types.CountryType, 'EU', 'Choose from what is offered.'],
    ['en', FileType, '/some/path', 'Choose a file to upload.'],
  ])('is refused and stays: %# in %s', async (locale, type, input, message) => {
    const { errors, viewData } = await submitted(type, {}, input, { locale });
    expect([errors.map((error) => error.message), viewData]).toEqual([[message], input]);
  });

  it('gives back every number that a field shows', async () => {
    const numbers = fc.double({ min: -1e12, max: 1e12, noNaN: true }).map((number) => Number(number.toFixed(9)) + 0);
    const property = fc.asyncProperty(
      numbers,
      fc.constantFrom(...LOCALES),
      fc.constantFrom(true, false, 'auto'),
      async (data, locale, grouping) => {
        const { viewData } = await field(NumberType, { grouping }, { data, locale });
        expect((await submitted(NumberType, { grouping }, viewData, { locale })).data).toBe(data);
      },
    );
    await fc.assert(property, SEEDED);
  });

  it('gives back every date that a field shows', async () => {
    const days = fc.integer({ min: -30_000, max: 40_000 }).map((day) => new Date(day * 86_400_000));
    const formats = fc.constantFrom('full', 'long', 'medium', 'yyyyMMdd', "EEE d 'of' MMM y");
    const property = fc.asyncProperty(
      days,
      fc.constantFrom(...LOCALES, 'ja', 'ru'),
      formats,
      async (data, locale, format) => {
        const { viewData } = await field(DateType, { format }, { data, locale });
        expect((await submitted(DateType, { format }, viewData, { locale })).data, viewData).toEqual(data);
      },
    );
    await fc.assert(property, SEEDED);
  });

  it('never throws, whatever is sent', async () => {
    const all = Object.entries(types).filter(([name]) =>
      /^(?!Abstract|Entity|Enum|Locale|Language|Currency|Timezone|Country).*Type$/.test(name),
    );
    const fields = fc.constantFrom(
      ...all.map(([, type]) => [type, {}]),
      [ChoiceType, { choices: ['a'], multiple: true, expanded: true }],
      [DateTimeType, { widget: 'text', view_timezone: 'Europe/Paris' }],
      [types.CollectionType, { allow_add: true, entry_type: NumberType }],
    );
    const input = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.stringMatching(/^[\d.,eT: +-]{1,20}$/));
    const property = fc.asyncProperty(fields, input, async ([type, options], value) => {
      const { root } = await submitted(type, options, value);
      expect([root.isSubmitted, (await root.createView()).value.vars.id]).toEqual([true, 'form_value']);
    });
    await fc.assert(property, { ...SEEDED, numRuns: 600 });
  });
});

describe('choices', () => {
  async function choicesOf(type, options, locale) {
    const { root } = await field(type, options, { locale });
    return (await root.createView()).value.vars.choices;
  }

  it('of an enum are labelled by its names', async () => {
    expect(await choicesOf(EnumType, { class: Level })).toMatchObject([
      { value: '0', label: 'Low' },
      { value: '1', label: 'Very high' },
    ]);
  });

  it('of countries are those of ISO 3166 and Kosovo, named and ordered in the locale', async () => {
    const choices = await choicesOf(types.CountryType, {}, 'de');
    expect([choices.length, ...choices.slice(0, 2).map(({ label }) => label)]).toEqual([250, 'Afghanistan', 'Ägypten']);
  });

  it('can be objects, filtered and grouped', async () => {
    const teas = [
      { id: 7, name: 'Sencha', kind: 'Green' },
      { id: 8, name: 'Assam', kind: 'Black' },
      { id: 9, name: 'Old', kind: 'Black' },
    ];
    const options = { choices: teas, choice_value: 'id', group_by: 'kind', choice_filter: (tea) => tea.id < 9 };
    expect(await choicesOf(ChoiceType, options)).toMatchObject([
      { label: 'Green', choices: [{ value: '7', label: 'Sencha' }] },
      { label: 'Black', choices: [{ value: '8', label: 'Assam' }] },
    ]);
    expect((await submitted(ChoiceType, options, '8')).data).toBe(teas[1]);
    expect((await submitted(ChoiceType, options, '9')).isValid).toBe(false);
  });
});

describe('a file field', () => {
  const file = new UploadedFile(import.meta.filename);

  it('keeps its data when no file is chosen', async () => {
    expect((await submitted(FileType, {}, '', { data: 'cover.png' })).root.data).toEqual({ value: 'cover.png' });
  });

  it('takes several files, which no other field does', async () => {
    expect((await submitted(FileType, { multiple: true }, [file, file])).data).toEqual([file, file]);
    expect((await submitted(types.TextType, {}, file)).isValid).toBe(false);
  });
});
