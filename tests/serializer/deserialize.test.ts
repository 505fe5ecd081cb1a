import * as fc from 'fast-check';
import { InvalidDataError, Serializer } from 'partita/serializer';
import { expect, test } from 'vitest';
import { errorOf } from '../support/project.ts';
import { Account, Box, Cash, Inferred, Inline, Line, Money, Order } from './fixtures.ts';

const serializer = new Serializer({
  normalizers: [
    {
      supports: (target) => target === Money,
      normalize: ({ cents }) => `${cents}c`,
      denormalize: async (data) =>
        typeof data === 'string' && /^\d+c$/.test(data) ? new Money(parseInt(data)) : undefined,
    },
  ],
});
const problemsOf = async (data, options?) =>
  (await errorOf(serializer.denormalize(data, Order, options))).problemDetails.violations.map(
    ({ propertyPath, code }) => `${propertyPath} ${code}`,
  );

const DATA = {
  order_no: 7,
  status: 'closed',
  note: null,
  lines: [{ sku: 'a', amount: 2 }],
  due: '2024-02-29T10:00:00.000Z',
  total: '9007199254740993',
  price: '5c',
  at: { x: 1 },
  payment: { kind: 'cash', change: true },
  box: { content: { sku: 'b', amount: 1 } },
  tags: ['x'],
  counts: { a: 1 },
  meta: { any: [1] },
};

test('data becomes the declared types, and is written back as it came', async () => {
  const order = await serializer.deserialize(`\ufeff${JSON.stringify(DATA)}`, Order);
  expect(order).toMatchObject({ number: 7, due: new Date(DATA.due), total: 9007199254740993n, tags: new Set(['x']) });
  const classes = [order, order.lines[0], order.price, order.payment, order.box, order.box.content];
  expect(classes.map((value) => value.constructor)).toEqual([Order, Line, Money, Cash, Box, Line]);
  expect(JSON.parse(serializer.serialize(order))).toMatchObject(DATA);
});

test('missing fields keep their defaults, and a list of a class is read', async () => {
  expect(await serializer.denormalize({ order_no: 1 }, Order)).toMatchObject({ status: 'open', note: null, lines: [] });
  expect(await serializer.deserialize('[{"sku":"a"}]', [Line])).toEqual([new Line('a', 1)]);
});

test('every field that does not fit is reported under its name in the data', async () => {
  const data = {
    status: 'lost',
    lines: [{ amount: '2' }, null],
    due: '2023-02-29',
    total: 1.5,
    price: 5,
    payment: { kind: 'cash' },
    counts: { a: 'x' },
    parent: { order_no: null },
    file: { path: 'package.json' },
  };
  expect((await problemsOf(data)).sort()).toEqual([
    'counts.a invalid_type',
    'due invalid_type',
    'file invalid_type',
    'lines[0].amount invalid_type',
    'lines[0].sku missing_field',
    'lines[1] invalid_type',
    'order_no missing_field',
    'parent.order_no invalid_type',
    'payment.change missing_field',
    'price invalid_type',
    'status no_such_choice',
    'total invalid_type',
  ]);
  expect((await errorOf(serializer.deserialize('{', Order))).status).toBe(400);
});

test('undeclared, private, ignored and fixed fields, methods and prototypes are never set', async () => {
  const text = `{"order_no": 1, "number": 2, "extra": 1, "internal": 1, "secret": 1, "source": "x", "describe": 1,
    "constructor": {"prototype": {"polluted": 1}}, "__proto__": {"polluted": 1}, "at": {"x": 1, "z": 1},
    "counts": {"__proto__": 1}, "meta": {"__proto__": {"polluted": 1}}}`;
  const order = await serializer.deserialize(text, Order);
  expect(order).toMatchObject({ number: 1, internal: 'kept', secret: 'kept', source: 'api' });
  expect(Object.keys(order)).toEqual(expect.not.arrayContaining(['extra']));
  expect([order.at, order.describe(), order.constructor]).toEqual([{ x: 1 }, 'kept', Order]);
  expect([order.polluted, order.meta.polluted, {}.polluted]).toEqual([undefined, undefined, undefined]);
  expect(await problemsOf({ order_no: 1, secret: 1 }, { allowExtraFields: false })).toEqual(['secret no_such_field']);
});

test('a restricted class takes only writable fields and those of the groups', async () => {
  const data = { id: 9, name: 'a', role: 'admin', hash: 'x' };
  expect({ ...(await serializer.denormalize(data, Account)) }).toEqual({
    id: 1,
    name: 'a',
    role: 'user',
    hash: 'kept',
  });
  expect((await serializer.denormalize(data, Account, { groups: 'admin' })).role).toBe('admin');
});

test('an existing object is changed only when all the data fits', async () => {
  const into = await serializer.denormalize(DATA, Order);
  await errorOf(serializer.denormalize({ note: 'a', at: { y: 2 }, due: 'x' }, Order, { into }));
  expect([into.note, into.at]).toEqual([null, { x: 1 }]);
  expect(await serializer.denormalize({ note: 'a', at: { y: 2 } }, Order, { into })).toBe(into);
  expect([into.number, into.note, into.at]).toEqual([7, 'a', { x: 1, y: 2 }]);
});

test('text is converted when it comes from a form', async () => {
  const data = {
    order_no: ' 7 ',
    due: '',
    tags: 'x',
    lines: { 3: { sku: 'a', amount: '2' } },
    payment: { kind: 'cash' },
  };
  expect(await serializer.denormalize(data, Order, { fromText: true })).toMatchObject({
    number: 7,
    tags: new Set(['x']),
    lines: [{ amount: 2 }],
    payment: { change: false },
  });
  expect(await problemsOf({ order_no: '9007199254740993' }, { fromText: true })).toEqual(['order_no invalid_type']);
});

test('a type whose fields are unknown is refused where it is declared', async () => {
  expect((await errorOf(serializer.denormalize({}, Inline))).message).toMatch(
    /fixtures.ts:\d+.*"options".*declare a class/,
  );
});

test('a field whose type is not written out takes no data', async () => {
  expect((await errorOf(serializer.denormalize({ status: 5 }, Inferred))).message).toContain('write out its type');
});

test('null leaves an optional field that cannot hold it unset, and an empty form field clears one that can', async () => {
  const into = await serializer.denormalize({ order_no: 1, due: null, paid: '2024-01-01' }, Order);
  expect(into.due).toBeUndefined();
  expect((await serializer.denormalize({ paid: '' }, Order, { into, fromText: true })).paid).toBeNull();
});

test('any JSON gives an instance or a list of problems', async () => {
  const data = fc.dictionary(fc.constantFrom(...Object.keys(DATA), 'parent', 'file'), fc.jsonValue({ maxDepth: 2 }));
  await fc.assert(
    fc.asyncProperty(fc.oneof(data, fc.jsonValue()), fc.boolean(), async (value, fromText) => {
      const result = await serializer.denormalize(value, Order, { fromText }).catch((error) => error);
      expect(result instanceof Order || result instanceof InvalidDataError).toBe(true);
    }),
    { seed: 5, numRuns: 200 },
  );
});
