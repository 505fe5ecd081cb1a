import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Benchmark } from '../../harness/Benchmark.ts';
import { sqliteBlogs } from '../../servers/databases.ts';
import { starting } from '../../servers/Server.ts';
import { Workspace } from '../../servers/Workspace.ts';
import { generate } from './generate.ts';

type Application = ReturnType<Workspace['application']>;

/** `cache:warmup` with no `var/cache`, from the start of its process to the end. */
function compiling(application: Application) {
  const measure = async () => {
    rmSync(join(application.cwd, 'var/cache'), { recursive: true, force: true });
    const began = performance.now();
    await application.warmUp();
    return 1000 / (performance.now() - began);
  };
  return { output: () => undefined, measure };
}

function matching(application: Application) {
  return { output: () => undefined, measure: async () => Number((await application.run('web/match.ts')).stdout) };
}

export default {
  description: 'An application of 1,000 routes, services and entities (partita), against one of 100 (small)',
  rounds: 5,
  warmUpRounds: 1,
  milliseconds: null,
  async setUp(cleanUp) {
    const workspace = await Workspace.create(cleanUp);
    const { partita: env } = sqliteBlogs(workspace.directory);
    const small = workspace.application('small', env, generate(100));
    const large = workspace.application('large', env, generate(1000));
    const both = (contender) => ({ partita: contender(large), small: contender(small) });
    return { compile: both(compiling), boot: both((program) => starting(program, '/posts')), match: both(matching) };
  },
  /** How many times as long the large application takes. */
  ratios: (results) =>
    Object.fromEntries(
      Object.entries(results).map(([title, { partita, small }]) => [title, small.median / partita.median]),
    ),
} satisfies Benchmark;
