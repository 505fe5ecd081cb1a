import type { Benchmark } from '../harness/Benchmark.ts';
import { ratiosOf } from '../harness/report.ts';
import { postgreSqlBlog, sqliteBlogs } from '../servers/databases.ts';
import { figuresOf, Load, loadsOf, requireWrk } from '../servers/Load.ts';
import { partitaResources } from '../servers/resources.ts';
import { startAll, Workspace } from '../servers/Workspace.ts';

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
    const gatewayHit = async (localTtl: number) => {
      const config = `imports: [config.yml]\nframework: { http_cache: { enabled: true, local_ttl: ${localTtl} } }\n`;
      const files = { ...partitaResources(), 'config/config_prod.yml': config };
      const gateway = await workspace.partita(`gateway${localTtl}`, sqlite.partita, files);
      return new Load((await startAll(cleanUp, { gateway })).gateway, '/shared/posts');
    };
    scenarios = {
      sqlite: {
        ...(await blogOn('sqlite', sqlite.partita, sqlite.mikroOrm)),
        gatewayHit: await gatewayHit(0),
        localGatewayHit: await gatewayHit(1),
      },
      ...(postgreSql && { postgreSql: await blogOn('postgresql', postgreSql) }),
    };
    return scenarios;
  },

  ratios({ sqlite: { gatewayHit, localGatewayHit, ...sqlite }, postgreSql }) {
    return {
      ...ratiosOf({ sqlite }),
      memory: scenarios.sqlite.nest.server.megabytes / scenarios.sqlite.partita.server.megabytes,
      gatewayHit: gatewayHit.median / sqlite.partita.median,
      localGatewayHit: localGatewayHit.median / sqlite.partita.median,
      ...(postgreSql && ratiosOf({ postgreSql }, true)),
    };
  },

  figures: (rounds) => ({
    ...figuresOf(scenarios.sqlite, rounds),
    ...figuresOf(scenarios.postgreSql ?? {}, rounds, 'postgreSql.'),
  }),
} satisfies Benchmark;
