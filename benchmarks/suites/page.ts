import type { Benchmark } from '../harness/Benchmark.ts';
import { ratiosOf } from '../harness/report.ts';
import { postgreSqlBlog, sqliteBlogs } from '../servers/databases.ts';
import { figuresOf, Load, loadsOf, requireWrk } from '../servers/Load.ts';
import { partitaResources } from '../servers/resources.ts';
import { startAll, Workspace } from '../servers/Workspace.ts';

const GATEWAY = 'imports: [config.yml]\nframework: { http_cache: { enabled: true, local_ttl: 1 } }\n';

let scenarios: Record<string, ReturnType<typeof loadsOf>>;

export default {
  description: 'A page of 20 posts with their authors, as managed entities',
  rounds: 7,
  warmUpRounds: 5,
  milliseconds: 1000,

  async setUp(cleanUp) {
    requireWrk();
    const workspace = await Workspace.create(cleanUp);
    const peer = await workspace.peers();
    const blogOn = async (name: string, env, mikroOrmEnv = env) => {
      const partita = await workspace.partita(name, env);
      const programs = { partita, nest: peer('nestBlog', mikroOrmEnv), handWritten: peer('handWritten', env) };
      return loadsOf(await startAll(cleanUp, programs), '/posts');
    };
    const sqlite = sqliteBlogs(workspace.directory);
    const postgreSql = await postgreSqlBlog(cleanUp);
    const files = { ...partitaResources(), 'config/config_prod.yml': GATEWAY };
    const { gateway } = await startAll(cleanUp, { gateway: await workspace.partita('gateway', sqlite.partita, files) });
    scenarios = {
      sqlite: {
        ...(await blogOn('sqlite', sqlite.partita, sqlite.mikroOrm)),
        gatewayHit: new Load(gateway, '/shared/posts'),
      },
      ...(postgreSql && { postgreSql: await blogOn('postgresql', postgreSql) }),
    };
    return scenarios;
  },

  ratios({ sqlite: { gatewayHit, ...sqlite }, postgreSql }) {
    const onPostgreSql = Object.entries(postgreSql ? ratiosOf({ postgreSql }) : {});
    return {
      ...ratiosOf({ sqlite }),
      memory: scenarios.sqlite.nest.server.megabytes / scenarios.sqlite.partita.server.megabytes,
      gatewayHit: gatewayHit.median / sqlite.partita.median,
      ...Object.fromEntries(onPostgreSql.map(([peer, ratio]) => [`postgreSql.${peer}`, ratio])),
    };
  },

  figures: (rounds) => ({
    ...figuresOf(scenarios.sqlite, rounds),
    ...figuresOf(scenarios.postgreSql ?? {}, rounds, 'postgreSql.'),
  }),
} satisfies Benchmark;
