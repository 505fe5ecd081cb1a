import { deepStrictEqual } from 'node:assert';
import type { Contenders, Operation, SelfTimed, Speed } from './Benchmark.ts';

/** Reads the clock ever less often, so that fast operations are not charged for it. */
async function time(operation: Operation, milliseconds: number): Promise<number> {
  const start = performance.now();
  let count = 0;
  let elapsed = 0;
  while (elapsed < milliseconds) {
    for (const end = count + 1 + (count >> 3); count < end; count++) {
      const result = operation();
      if (result instanceof Promise) {
        await result;
      }
    }
    elapsed = performance.now() - start;
  }
  return (count / elapsed) * 1000;
}

function selfTimed(contender: Operation | SelfTimed): SelfTimed {
  return typeof contender === 'function'
    ? { output: contender, measure: (milliseconds) => time(contender, milliseconds) }
    : contender;
}

export function quantile(samples: readonly number[], share: number): number {
  const sorted = samples.toSorted((left, right) => left - right);
  const position = (sorted.length - 1) * share;
  return sorted[Math.floor(position)] * (1 - (position % 1)) + sorted[Math.ceil(position)] * (position % 1);
}

function summarise(samples: number[]): Speed {
  const [firstQuartile, median, thirdQuartile] = [0.25, 0.5, 0.75].map((share) => quantile(samples, share));
  return { median, firstQuartile, thirdQuartile, samples };
}

/** Checks that all contenders give one output, then times them in turns. Another one starts each round. */
export async function runScenario(
  title: string,
  contenders: Contenders,
  { rounds, warmUpRounds, milliseconds }: { rounds: number; warmUpRounds: number; milliseconds: number },
): Promise<Record<string, Speed>> {
  const runners = Object.entries(contenders).map(([name, contender]) => ({
    name,
    runner: selfTimed(contender),
    samples: [] as number[],
  }));
  const expected = await selfTimed(contenders.partita).output();
  for (const { name, runner } of runners) {
    const output = await runner.output();
    try {
      deepStrictEqual(output, expected);
    } catch (cause) {
      throw new Error(`In "${title}", ${name} does not give the output that partita gives.`, { cause });
    }
  }
  for (let round = -warmUpRounds; round < rounds; round++) {
    for (let turn = 0; turn < runners.length; turn++) {
      const { runner, samples } = runners[(round + warmUpRounds + turn) % runners.length];
      const speed = await runner.measure(milliseconds);
      if (round >= 0) {
        samples.push(speed);
      }
    }
  }
  return Object.fromEntries(runners.map(({ name, samples }) => [name, summarise(samples)]));
}
