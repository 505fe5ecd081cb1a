import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import type { EntityManager } from 'partita/orm';
import { runInScope } from 'partita/scope';
import type { Post } from './entities.ts';

const SAMPLES = 10;

function liveMegabytes(collect: () => void): number {
  collect();
  return getHeapStatistics().used_heap_size / 2 ** 20;
}

/** Iterates all posts as managed entities, and samples what the heap keeps after a collection. */
export function iterate(em: EntityManager, rows: number) {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  return runInScope(async () => {
    const before = liveMegabytes(collect);
    const samples: number[] = [];
    const start = performance.now();
    let count = 0;
    for await (const post of em.createQuery<Post>('SELECT p FROM Post p').toIterable()) {
      if (post.id !== ++count) {
        throw new Error(`Row ${count} is post ${post.id}.`);
      }
      if (count % (rows / SAMPLES) === 0) {
        samples.push(liveMegabytes(collect) - before);
      }
    }
    return {
      iteratedRows: count,
      iterationSeconds: (performance.now() - start) / 1000,
      heapGrowthAfterATenthMb: samples[0],
      heapGrowthAtTheEndMb: samples.at(-1),
      heapGrowthAtMostMb: Math.max(...samples),
    };
  });
}
