import * as fc from 'fast-check';
import { JsonResponse } from 'partita/http-foundation';
import { Expose, Groups, Ignore, MaxDepth, restrictToOptIn, SerializedName, Serializer } from 'partita/serializer';
import { expect, test } from 'vitest';

const serializer = new Serializer();
const json = (value, options?) => JSON.parse(serializer.serialize(value, options));

class User {
  @Expose() id = 1;
  @Groups('admin', 'self') email = 'a@example.com';
  @Expose() @SerializedName('display_name') name = 'Al';
  hash = 'SECRET';
  @Groups('friends') friend = null;
  @Groups('admin') isActive() {
    return true;
  }
}
restrictToOptIn(User);

test('plain data is written as JSON.stringify writes it, on the fast path and the slow one', async () => {
  await fc.assert(
    fc.property(fc.anything({ withDate: true, withNullPrototype: true, withSparseArray: true }), (value) => {
      const expected = JSON.stringify(value) ?? 'null';
      expect(serializer.serialize(value)).toBe(expected);
      expect(JSON.stringify(serializer.normalize(value)) ?? 'null').toBe(expected);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('what JSON.stringify loses or refuses is kept', () => {
  const data = { map: new Map([[1, new Set([2n])]]), bytes: Buffer.from('hi'), url: new URL('http://localhost') };
  expect(json(data)).toEqual({ map: { 1: ['2'] }, bytes: 'aGk=', url: 'http://localhost/' });
  expect(() => serializer.serialize({ a: [Promise.resolve()] })).toThrow('Cannot serialize "a[0]": it is a promise');
});

test('a restricted class shows what it exposes, and what the groups add', () => {
  expect(json(new User())).toEqual({ id: 1, display_name: 'Al' });
  expect(json(new User(), { groups: 'admin', ignore: ['name'] })).toEqual({
    id: 1,
    email: 'a@example.com',
    active: true,
  });
  expect(json(new User(), { groups: 'friends', skipNull: true })).not.toHaveProperty('friend');
});

test('nothing else of it gets out, wherever it is and whoever writes it', async () => {
  class Box {
    constructor(public content) {}
  }
  const wrappers = [
    (value) => [value],
    (value) => ({ value }),
    (value) => new Box(value),
    (value) => new Map([['a', value]]),
    (value) => ({ toJSON: () => [value] }),
  ];
  await fc.assert(
    fc.property(fc.array(fc.constantFrom(...wrappers), { maxLength: 90, size: 'max' }), (chosen) => {
      const data = chosen.reduce((value, wrap) => wrap(value), new (class extends User {})());
      expect(serializer.serialize(data)).toContain('{"id":1,"display_name":"Al"}');
      expect(JSON.stringify(data) + new JsonResponse(data).content).not.toContain('SECRET');
    }),
    { seed: 2, numRuns: 40 },
  );
});

test('another class shows its fields, except ignored ones, those of other groups and passwords', () => {
  class Row {
    firstName = 'a';
    passwordHash = 'SECRET';
    @Ignore() cache = 1;
    @Groups('x') extra = 2;
    @Expose() get userID() {
      return 3;
    }
  }
  expect(json(new Row())).toEqual({ firstName: 'a', userID: 3 });
  expect(json(new Row(), { groups: 'x' })).toEqual({ extra: 2, userID: 3 });
  expect(new Serializer({ naming: 'snake_case' }).serialize({ myRow: new Row() })).toBe(
    '{"myRow":{"first_name":"a","user_id":3}}',
  );
});

test('a subclass can hide what its parent exposes', () => {
  class Anonymous extends User {
    @Ignore() name = 'x';
  }
  expect(json(new Anonymous())).toEqual({ id: 1 });
});

test('an object inside itself is its id, and one that only repeats is written again', () => {
  const user = new User();
  user.friend = Object.assign(new User(), { id: 2, friend: user });
  expect(json([user, user], { groups: 'friends' })[1].friend).toEqual({ id: 2, display_name: 'Al', friend: 1 });
  expect(json(user, { groups: 'friends', onCycle: ({ name }) => name }).friend.friend).toBe('Al');
  expect(json(user, { groups: 'friends', maxDepth: 1 }).friend).toBe(2);
  const loop = { list: [] };
  loop.list.push(loop);
  expect(() => json(loop)).toThrow('Cannot serialize "list[0]": it is inside itself');
});

test('MaxDepth limits a tree, and endless data is refused', () => {
  class Tree {
    @Expose() @MaxDepth(2) get children() {
      return [new Tree()];
    }
  }
  class Endless {
    @Expose() get next() {
      return new Endless();
    }
  }
  expect(json(new Tree())).toEqual({ children: [{ children: [{}] }] });
  expect(() => json(new Endless())).toThrow('nests more than 500 deep');
});

test('a normalizer replaces or extends the form of a class', () => {
  const custom = new Serializer({
    normalizers: [
      { supports: (target) => target === Date, normalize: (date) => date.getTime() },
      {
        supports: (target) => target === User,
        normalize: (user, { fields, options }) => ({ ...fields(), url: options.base + user.id, at: new Date(5) }),
      },
    ],
  });
  expect(custom.serialize([new Date(1)])).toBe('[1]');
  expect(custom.normalize(new User(), { base: '/u/' })).toEqual({ id: 1, display_name: 'Al', url: '/u/1', at: 5 });
});

test('serializeAsync waits only when it must, and reads an iterator once', async () => {
  async function* users() {
    yield new User();
  }
  expect(serializer.serializeAsync([new User()])).toBe('[{"id":1,"display_name":"Al"}]');
  expect(await serializer.serializeAsync({ a: [1].values(), b: users() })).toBe(
    '{"a":[1],"b":[{"id":1,"display_name":"Al"}]}',
  );
  expect(() => serializer.serialize({ b: users() })).toThrow('serializeAsync()');
});

test('serializeAsync awaits an async member once, before a normalizer sees it', async () => {
  class Thread {
    calls = 0;
    @Expose() async getReplies() {
      return [++this.calls];
    }
  }
  const normalize = (_thread, { fields }) => fields().replies.map(String);
  const custom = new Serializer({ normalizers: [{ supports: (target) => target === Thread, normalize }] });
  expect(await custom.serializeAsync(new Thread())).toBe('["1"]');
  expect(() => serializer.serialize(new Thread())).toThrow('Cannot serialize "replies": It is a promise');
});

test('two fields of one name are refused', () => {
  class Twice {
    @Expose() a = 1;
    @SerializedName('a') b = 2;
  }
  expect(() => json(new Twice())).toThrow('Twice.a and b are both called "a"');
});
