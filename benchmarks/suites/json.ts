import type { Benchmark } from '../harness/Benchmark.ts';
import { sqliteBlogs } from '../servers/databases.ts';
import { figuresOf, loadsOf, requireWrk } from '../servers/Load.ts';
import { JSON_PATH } from '../servers/resources.ts';
import { startAll, Workspace } from '../servers/Workspace.ts';

const PEERS = ['nestExpress', 'nestFastify', 'fastify', 'adonis', 'express', 'bare'];

let loads: ReturnType<typeof loadsOf>;

export default {
  description: 'JSON from one of 100 parameterised routes',
  // The lead over some peers is no larger than the noise of a few rounds.
  rounds: 25,
  warmUpRounds: 6,
  milliseconds: 1000,
  async setUp(cleanUp) {
    requireWrk();
    const workspace = await Workspace.create(cleanUp);
    const peer = await workspace.peers();
    const programs = {
      partita: await workspace.partita('blog', sqliteBlogs(workspace.directory).partita),
      ...Object.fromEntries(PEERS.map((name) => [name, peer(name)])),
    };
    loads = loadsOf(await startAll(cleanUp, programs), JSON_PATH);
    return { json: loads };
  },
  figures: (rounds) => figuresOf(loads, rounds),
} satisfies Benchmark;
