import type { Benchmark } from '../../harness/Benchmark.ts';
import { sqliteBlogs } from '../../servers/databases.ts';
import { startAll, Workspace } from '../../servers/Workspace.ts';
import { Visitor } from './Visitor.ts';

const EARLY = 20_000;
const TOTAL = 200_000;
const VISITORS = 32;
const MAX_ERRORS = 20;

const figures = { requests: 0, errors: 0, seconds: 0, earlyHeapMegabytes: 0, finalHeapMegabytes: 0, megabytes: 0 };

async function visitUntil(visitor: Visitor, total: number): Promise<void> {
  while (figures.requests < total && figures.errors < MAX_ERRORS) {
    await visitor.visit(figures.requests++).catch((error) => {
      console.error(error.message);
      figures.errors++;
      process.exitCode = 1;
    });
  }
}

export default {
  description: '200,000 mixed requests, each answer checked, and the heap after collection against that at 20,000',
  rounds: 0,
  async setUp(cleanUp) {
    const workspace = await Workspace.create(cleanUp);
    const program = await workspace.partita('blog', sqliteBlogs(workspace.directory).partita);
    const words = ['--expose-gc', '--import', import.meta.resolve('./reportHeap.js'), ...program.words];
    const { server } = await startAll(cleanUp, { server: { ...program, words } });
    const visitors = Array.from({ length: VISITORS }, () => cleanUp.use(new Visitor(server.url)));
    for (const visitor of visitors) {
      await visitor.logIn();
    }
    const heapAfter = async (total: number) => {
      await Promise.all(visitors.map((visitor) => visitUntil(visitor, total)));
      return Number(await server.ask('SIGUSR2')) / 2 ** 20;
    };
    const began = performance.now();
    figures.earlyHeapMegabytes = await heapAfter(EARLY);
    figures.finalHeapMegabytes = await heapAfter(TOTAL);
    figures.seconds = (performance.now() - began) / 1000;
    figures.megabytes = server.megabytes;
    return {};
  },
  ratios: () => ({ heap: figures.finalHeapMegabytes / figures.earlyHeapMegabytes }),
  figures: () => figures,
} satisfies Benchmark;
