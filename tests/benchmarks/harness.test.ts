import { expect, test } from 'vitest';
import { ratiosOf } from '../../benchmarks/harness/report.ts';
import { runScenario } from '../../benchmarks/harness/runScenario.ts';

const settings = { rounds: 3, warmUpRounds: 3, milliseconds: 1 };

test('contenders take turns, and a ratio is the quotient of the medians after warm-up', async () => {
  const order = [];
  const contender = (name, speeds) => ({
    output: () => 'same',
    async measure() {
      order.push(name);
      return speeds.shift();
    },
  });
  const contenders = { partita: contender('p', [0, 0, 0, 30, 10, 20]), peer: contender('q', [0, 0, 0, 5, 4, 9]) };
  expect(ratiosOf({ page: await runScenario('page', contenders, settings) })).toEqual({ peer: 4 });
  expect(order.join('')).toBe('pqqppqqppqqp');
});

test('a contender with another output stops the benchmark', async () => {
  const run = runScenario('page', { partita: () => 'a', peer: async () => 'b' }, settings);
  await expect(run).rejects.toThrow('peer does not give the output');
});
