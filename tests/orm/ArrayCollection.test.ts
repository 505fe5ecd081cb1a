import { ArrayCollection } from 'partita/orm';
import { describe, expect, it } from 'vitest';

describe('an ArrayCollection', () => {
  const isEven = (value) => value % 2 === 0;

  it('is read like an array', () => {
    const numbers = new ArrayCollection([1, 2, 2, 3]);
    expect([numbers.length, numbers.first(), numbers.last(), numbers.at(1), numbers.indexOf(3)]).toEqual([
      4, 1, 3, 2, 3,
    ]);
    expect([numbers.map(String), numbers.filter(isEven), numbers.find(isEven)]).toEqual([
      ['1', '2', '2', '3'],
      [2, 2],
      2,
    ]);
    expect([numbers.exists(isEven), numbers.forAll(isEven), numbers.partition(isEven)]).toEqual([
      true,
      false,
      [
        [2, 2],
        [1, 3],
      ],
    ]);
    expect([numbers.reduce((sum, value) => sum + value, 0), numbers.keys(), JSON.stringify(numbers)]).toEqual([
      8,
      [0, 1, 2, 3],
      '[1,2,2,3]',
    ]);
  });

  it('answers the questions that a lazy collection does', async () => {
    const letters = new ArrayCollection('abc');
    const answers = [
      letters.count(),
      letters.contains('z'),
      letters.containsKey(2),
      letters.get(1),
      letters.slice(-2, 1),
      Array.fromAsync(letters),
    ];
    expect(await Promise.all(answers)).toEqual([3, false, true, 'b', ['b'], ['a', 'b', 'c']]);
  });

  it('lets a loop remove its items', () => {
    const numbers = new ArrayCollection([2, 4, 5, 6]);
    for (const value of numbers) {
      if (isEven(value)) {
        numbers.remove(value);
      }
    }
    expect([numbers.toArray(), numbers.remove(9)]).toEqual([[5], false]);
    numbers.clear();
    expect(numbers.isEmpty()).toBe(true);
  });
});
