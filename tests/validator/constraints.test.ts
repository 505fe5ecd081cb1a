import { IsEmail } from 'class-validator';
import * as fc from 'fast-check';
import { Assert, Validator } from 'partita/validator';
import { describe, expect, test } from 'vitest';

const validator = new Validator();
const codes = async (value, constraints, object?) =>
  (await validator.validate(value, { constraints, object })).map(({ propertyPath, code }) =>
    `${propertyPath} ${code}`.trim(),
  );
const day = (text) => new Date(`${text}T00:00Z`);

// A constraint, the values that pass, and the values that fail by their code.
const CASES = [
  [
    'NotBlank',
    undefined,
    ['a', ' ', 0, '0', [0], new Date()],
    { is_blank: [null, undefined, '', false, [], new Set()] },
  ],
  ['NotBlank', { allowNull: true, normalizer: 'trim' }, [null, ' a '], { is_blank: [' \n'] }],
  ['Blank', undefined, [null, ''], { not_blank: ['a', 0, false] }],
  ['NotNull', undefined, ['', 0, false], { is_null: [null, undefined] }],
  ['IsNull', undefined, [null, undefined], { not_null: [''] }],
  ['IsTrue', undefined, [true, 1, '1', null], { not_true: [false, 'true'] }],
  ['IsFalse', undefined, [false, 0, '0', null], { not_false: [true, ''] }],
  ['Type', 'integer', [1, 2n, null], { invalid_type: [1.5, '1'] }],
  ['Type', ['string', URL], ['', new URL('http://localhost')], { invalid_type: [1, {}] }],
  ['Type', 'Date', [new Date()], { invalid_type: [new Date('x'), '2024-01-01'] }],
  [
    'Length',
    { min: 2, max: 3 },
    [null, 'ab', '😀😀😀', 123],
    { too_short: ['', '😀'], too_long: ['abcd'], invalid_type: [[], {}] },
  ],
  ['Length', { max: 1, countUnit: 'graphemes' }, ['👩‍👩‍👧'], { too_long: ['ab'] }],
  ['Length', { exactly: 2, countUnit: 'bytes' }, ['é'], { too_short: ['e'] }],
  ['Regex', '/^\\d+$/', ['12', 12, '', null], { regex_failed: ['1a'] }],
  ['Regex', { pattern: /a/g, match: false }, ['b'], { regex_failed: ['a', 'a'] }],
  [
    'Email',
    undefined,
    ['a+b@example.com', ''],
    { invalid_email: ['a@b', 'a', '"a\r\nb"@example.com', '\ud800@example.com'] },
  ],
  ['Email', { mode: 'html5-allow-no-tld' }, ['a@localhost'], { invalid_email: ['a@'] }],
  [
    'Url',
    undefined,
    ['http://localhost:8000/a?b#c'],
    { invalid_url: ['example.com', 'javascript:alert(1)', 'ftp://a.example', '//a.example'] },
  ],
  [
    'Url',
    { protocols: ['ftp'], relativeProtocol: true, requireTld: true },
    ['//a.example'],
    { invalid_url: ['ftp://a'] },
  ],
  ['Hostname', undefined, ['example.com'], { invalid_hostname: ['localhost', 'a b.com'] }],
  ['Ip', undefined, ['192.0.2.1'], { invalid_ip: ['::1', '256.0.0.1'] }],
  ['Ip', { version: 'all' }, ['::1'], { invalid_ip: ['x'] }],
  ['MacAddress', undefined, ['00:1b:44:11:3a:b7'], { invalid_mac_address: ['00:1b'] }],
  ['Json', undefined, ['null', '{"a":1}'], { invalid_json: ['{a}'] }],
  [
    'Uuid',
    { versions: [4] },
    ['9b2c1c0e-5d0f-4f6a-8a3b-0c1d2e3f4a5b'],
    { invalid_uuid: ['9b2c1c0e-5d0f-1f6a-8a3b-0c1d2e3f4a5b'] },
  ],
  ['Ulid', undefined, ['01ARZ3NDEKTSV4RRFFQ69G5FAV'], { invalid_ulid: ['81ARZ3NDEKTSV4RRFFQ69G5FAV'] }],
  ['Date', undefined, ['2024-02-29'], { invalid_date: ['2023-02-29', '2024-2-1'] }],
  ['Time', undefined, ['23:59:59'], { invalid_time: ['24:00:00', '10:00'] }],
  [
    'DateTime',
    undefined,
    ['2024-02-29 10:00:00', '2024-02-29T10:00:00.5Z'],
    { invalid_date_time: ['2024-02-30 10:00:00'] },
  ],
  ['Timezone', undefined, ['Europe/Paris', 'UTC'], { invalid_timezone: ['Mars/Base', '+01:00'] }],
  ['Language', undefined, ['fr', 'gsw'], { invalid_language: ['zz', 'FR'] }],
  ['Locale', undefined, ['pt_BR', 'zh-Hant'], { invalid_locale: ['zz_ZZ', 'en US'] }],
  ['Country', undefined, ['FR'], { invalid_country: ['fr', 'ZZ'] }],
  ['Currency', undefined, ['EUR'], { invalid_currency: ['eur', 'ABC'] }],
  ['Iban', undefined, ['DE89 3704 0044 0532 0130 00'], { invalid_iban: ['DE89370400440532013001'] }],
  ['Bic', undefined, ['DEUTDEFF'], { invalid_bic: ['DEUT'] }],
  ['Isbn', { type: 'isbn13' }, ['978-3-16-148410-0'], { invalid_isbn: ['0-306-40615-2'] }],
  ['Issn', { requireHyphen: true }, ['0378-5955'], { invalid_issn: ['03785955'] }],
  ['Isin', undefined, ['US0378331005'], { invalid_isin: ['US0378331006'] }],
  ['Luhn', undefined, ['79927398713'], { invalid_luhn: ['79927398710', '0000', 'x'] }],
  [
    'Range',
    { min: 1, max: 5 },
    [1, '4.50', 5n, null],
    { not_in_range: [0, 5.1], invalid_type: ['a', '', NaN, true, []] },
  ],
  [
    'Range',
    { min: '2024-01-01' },
    [day('2024-01-01'), '2024-06-01'],
    { too_low: [day('2023-12-31')], invalid_type: [5] },
  ],
  ['Range', { max: '-18 years' }, [day('1990-01-01')], { too_high: [new Date()] }],
  ['EqualTo', 5, [5, '5', '5.0', null], { not_equal: [6, 'a'] }],
  ['EqualTo', '1e3', ['1e3'], { not_equal: ['1000'] }],
  ['NotEqualTo', 'a', ['b'], { is_equal: ['a'] }],
  ['IdenticalTo', 5, [5], { not_identical: ['5'] }],
  ['NotIdenticalTo', 5, ['5'], { is_identical: [5] }],
  ['LessThan', 10, [9, '9.99'], { too_high: [10, '10', 'a', NaN] }],
  ['LessThanOrEqual', '9007199254740992', ['9007199254740992'], { too_high: ['9007199254740993'] }],
  ['GreaterThan', 'today', [new Date(Date.now() + 1000)], { too_low: [day('2020-01-01'), new Date('x')] }],
  ['GreaterThanOrEqual', 0.5, [0.5], { too_low: [0] }],
  ['Positive', undefined, [0.1, '1'], { too_low: [0, -1] }],
  ['PositiveOrZero', undefined, [0], { too_low: [-1] }],
  ['Negative', undefined, [-1], { too_high: [0] }],
  ['NegativeOrZero', undefined, [0], { too_high: [1] }],
  ['DivisibleBy', 0.1, [0.3, 19.9, 0], { not_divisible: [0.35] }],
  ['Choice', ['a', 1], ['a', 1, null], { no_such_choice: ['1', '', ['a']] }],
  ['Choice', { callback: () => ['a'], match: false }, ['b'], { no_such_choice: ['a'] }],
  [
    'Choice',
    { choices: [1, 2], multiple: true, min: 1, max: 1 },
    [[1]],
    { no_such_choice: [[3]], too_few: [[]], too_many: [[1, 2]], invalid_type: [1] },
  ],
  [
    'Count',
    { min: 1, max: 2 },
    [[1], new Map([[1, 1]]), null],
    { too_few: [[]], too_many: [[1, 2, 3]], invalid_type: ['ab'] },
  ],
  ['Count', { divisibleBy: 2 }, [[1, 2]], { not_divisible: [[1]] }],
  [
    'Unique',
    undefined,
    [[1, '1']],
    {
      is_not_unique: [
        [1, 1],
        [
          { a: 1, b: 2 },
          { b: 2, a: 1 },
        ],
      ],
    },
  ],
  ['Unique', { fields: 'a' }, [[{ a: 1 }, { a: 2 }]], { is_not_unique: [[{ a: 1, b: 1 }, { a: 1 }]] }],
  ['Expression', { expression: 'value > limit', values: { limit: 1 } }, [2], { expression_failed: [1] }],
  ['Expression', { expression: 'value > 1', negate: false }, [1], { expression_failed: [2] }],
];

test.each(CASES)('%s with %j tells valid values from invalid ones', async (name, options, valid, invalid) => {
  const constraint = Assert[name](options);
  for (const value of valid) {
    expect([value, await codes(value, constraint)]).toEqual([value, []]);
  }
  for (const [code, values] of Object.entries(invalid)) {
    for (const value of values) {
      expect([value, await codes(value, constraint)]).toEqual([value, [code]]);
    }
  }
});

test('no value makes a constraint throw', async () => {
  const constraints = CASES.filter(([name]) => name !== 'Expression').map(([name, options]) => Assert[name](options));
  const values = fc.anything({
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
    withNullPrototype: true,
  });
  await fc.assert(
    fc.asyncProperty(values, async (value) => Array.isArray(await validator.validate(value, constraints))),
    { seed: 7, numRuns: 120 },
  );
});

describe('constraints that hold others', () => {
  test('Collection checks each field, and reports missing and extra ones', async () => {
    const fields = {
      name: Assert.NotBlank(),
      tags: [Assert.All([Assert.Length({ max: 2 })])],
      email: Assert.Optional([IsEmail()]),
      'first name': null,
    };
    expect(await codes({ tags: ['a', 'abc'], toString: 1 }, Assert.Collection(fields))).toEqual([
      'name missing_field',
      'tags[1] too_long',
      '[first name] missing_field',
      'toString no_such_field',
    ]);
    const lenient = Assert.Collection({ fields, allowExtraFields: true, allowMissingFields: true });
    expect(await codes({ email: 'x', other: 1 }, lenient)).toEqual(['email isEmail']);
  });

  test('Sequentially stops at the first violation', async () => {
    const constraint = Assert.Sequentially([Assert.Type('string'), Assert.Length({ min: 3 }), Assert.Email()]);
    expect(await codes('a', constraint)).toEqual(['too_short']);
  });

  test('AtLeastOneOf lists what each alternative wants', async () => {
    const constraint = Assert.AtLeastOneOf([Assert.Email(), Assert.Length({ max: 1 })]);
    expect(await codes('a', constraint)).toEqual([]);
    expect((await validator.validate('ab', constraint)).map(String)).toEqual([
      'Meet one of these conditions: (1) Enter a valid email address. (2) Use at most 1 character.',
    ]);
  });

  test('When chooses by an expression or a function', async () => {
    const branches = { constraints: Assert.NotBlank(), otherwise: Assert.IsNull() };
    for (const expression of ['this.paid', (order) => order.paid]) {
      const constraint = Assert.When({ expression, ...branches });
      const order = (paid) => Object.assign(new (class Order {})(), { paid });
      expect(await codes('', constraint, order(true))).toEqual(['is_blank']);
      expect(await codes('', constraint, order(false))).toEqual(['not_null']);
    }
  });

  test('nested constraints take the groups of the one around them, or give it theirs', async () => {
    const constraints = [
      Assert.All([Assert.NotBlank()], { groups: 'a' }),
      Assert.All([Assert.Length({ min: 1, groups: 'b' }), Assert.IsNull()]),
    ];
    const found = async (groups) => (await validator.validate([''], { constraints, groups })).map(({ code }) => code);
    expect([await found('a'), await found('b'), await found('Default')]).toEqual([
      ['is_blank'],
      ['too_short'],
      ['not_null'],
    ]);
  });
});

test('a comparison with another property does not show that text in its message', async () => {
  const constraints = Assert.EqualTo({ propertyPath: 'password' });
  const [violation] = await validator.validate('a', { constraints, object: { password: 'secret' } });
  expect(violation.message).toBe('This must equal password.');
});

test('dates are compared in words for dates', async () => {
  const [violation] = await validator.validate(day('2020-01-01'), Assert.GreaterThan('2024-02-29 10:30'));
  expect(violation.message).toBe('This must be after 2024-02-29 10:30 UTC.');
});

test.each([
  [() => Assert.Length({ mni: 1 }), 'Length: there is no option "mni". Did you mean "min"?'],
  [() => Assert.Length({ min: '1' }), 'Length: "min" must be a number, not "1".'],
  [() => Assert.Length({ min: 2, max: 1 }), '"min" is more than "max"'],
  [() => Assert.Range({ min: 'soon' }), 'a limit must be a number'],
  [() => Assert.Regex('^a'), 'is not a regular expression'],
  [() => Assert.Type('strnig'), 'Did you mean "string"?'],
  [() => Assert.Expression('vaule > 1'), 'vaule'],
  [() => Assert.All([Assert.NotBlank]), 'NotBlank is not a constraint. Call it: NotBlank().'],
  [() => Assert.All([IsEmail]), 'IsEmail is not a constraint. Call it: IsEmail().'],
  [() => Assert.File({ maxSize: 'big' }), 'a size such as 200k'],
  [() => Assert.Choice(), 'give either "choices" or "callback"'],
])('a wrongly written constraint is refused when it is made (%#)', (make, message) => {
  expect(make).toThrow(message);
});
