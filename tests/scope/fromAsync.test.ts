import { runInScope, Scope } from 'partita/scope';
import { describe, expect, test } from 'vitest';
import { fromAsync } from '../../src/scope/fromAsync.ts';

describe.each([
  ['Array.fromAsync', Array.fromAsync],
  ['its stand-in for Node 22', fromAsync],
])('%s', (_name, collect) => {
  test('reads and maps every item in the scope of its caller', () =>
    runInScope(async () => {
      const scope = Scope.current;
      async function* items() {
        yield Scope.current === scope;
        yield Scope.current === scope;
      }
      expect(await collect.call(Array, items(), (item) => item && Scope.current === scope)).toEqual([true, true]);
    }));

  test('takes iterables, array-likes, a mapper with its this, and a subclass', async () => {
    class List extends Array {}
    async function scale(item, index) {
      return item * this.factor + index;
    }
    expect(await collect(new Set([Promise.resolve(1), 2]), scale, { factor: 10 })).toEqual([10, 21]);
    expect(await collect({ length: 2, 0: Promise.resolve('a') })).toEqual(['a', undefined]);
    expect(await collect.call(List, 'ab')).toStrictEqual(List.of('a', 'b'));
    await expect(collect(null)).rejects.toThrow(TypeError);
  });
});
