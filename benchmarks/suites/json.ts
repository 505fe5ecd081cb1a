import type { Benchmark } from '../harness/Benchmark.ts';
import { ratiosOf } from '../harness/report.ts';
import { sqliteBlogs } from '../servers/databases.ts';
import { figuresOf, Load, loadsOf, requireWrk } from '../servers/Load.ts';
import { JSON_PATH } from '../servers/resources.ts';
import { startAll, Workspace } from '../servers/Workspace.ts';

const PEERS = ['nestExpress', 'nestFastify', 'fastify', 'adonis', 'express', 'bare'];
const WITH_ONE_CONNECTION = ['partita', 'nestExpress', 'nestFastify', 'fastify'];

let loads: ReturnType<typeof loadsOf>;

export default {
  description: 'JSON from one of 100 parameterised routes',
  rounds: 13,
  warmUpRounds: 5,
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
    // A lone request has no others to share a batch with.
    const lone = WITH_ONE_CONNECTION.map((name) => [name, new Load(loads[name].server, JSON_PATH, 1)]);
    return { json: loads, oneConnection: Object.fromEntries(lone) };
  },
  ratios: ({ json, oneConnection }) => ({ ...ratiosOf({ json }), ...ratiosOf({ oneConnection }, true) }),
  figures: (rounds) => figuresOf(loads, rounds),
} satisfies Benchmark;
