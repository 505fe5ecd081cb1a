import type { Benchmark } from '../harness/Benchmark.ts';
import { sqliteBlogs } from '../servers/databases.ts';
import { starting } from '../servers/Server.ts';
import { Workspace } from '../servers/Workspace.ts';

export default {
  description: 'From starting a process with warm caches to the first page of 20 posts',
  rounds: 15,
  milliseconds: null,
  async setUp(cleanUp) {
    const workspace = await Workspace.create(cleanUp);
    const peer = await workspace.peers();
    const { partita, mikroOrm } = sqliteBlogs(workspace.directory);
    return {
      boot: {
        partita: starting(await workspace.partita('blog', partita), '/posts'),
        nest: starting(peer('nestBlog', mikroOrm), '/posts'),
        handWritten: starting(peer('handWritten', partita), '/posts'),
      },
    };
  },
} satisfies Benchmark;
