import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Benchmark } from '../harness/Benchmark.ts';

const REPOSITORY = join(import.meta.dirname, '../..');
const SCENARIO = 'the demo application';
/** The time between two saves, in warm starts, so that it fits any machine. The server makes a spare process in it. */
const PAUSE = 4;

function controller(version: number): string {
  return `
    import { Controller, Route } from 'partita';

    export class ReloadController extends Controller {
      @Route('/reload')
      show() {
        return this.render('reload.html.twig', { version: ${version} });
      }
    }`;
}

/** A copy of the demo inside the repository, where it can import the framework. */
function copyDemo(cleanUp: AsyncDisposableStack) {
  mkdirSync(join(REPOSITORY, 'var/benchmarks'), { recursive: true });
  const directory = mkdtempSync(join(REPOSITORY, 'var/benchmarks/reload-'));
  cleanUp.defer(() => rmSync(directory, { recursive: true, force: true }));
  for (const entry of ['app', 'config', 'web', '.env', '.env.dev']) {
    cpSync(join(REPOSITORY, entry), join(directory, entry), { recursive: true });
  }
  writeFileSync(
    join(directory, 'app/console.ts'),
    `import { runConsole } from 'partita/framework-bundle';
     import { AppKernel } from './AppKernel.ts';
     await runConsole((options) => new AppKernel({ ...options, projectDir: ${JSON.stringify(directory)} }));`,
  );
  writeFileSync(join(directory, 'app/Resources/views/reload.html.twig'), 'Version {{ version }}');
  const save = (version: number) =>
    writeFileSync(join(directory, 'app/Controller/ReloadController.ts'), controller(version));
  const script = join(directory, 'app/console');
  save(0);
  execFileSync(process.execPath, [script, 'cache:warmup']);
  return { script, save };
}

async function start(script: string, ...flags: string[]) {
  const child = spawn(process.execPath, [script, 'server:run', '--port=0', ...flags], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  const [line] = await Promise.race([once(child.stdout, 'data'), exited]);
  const url = /http:\S+/.exec(String(line))?.[0];
  if (url === undefined) {
    throw new Error('The server did not start.');
  }
  return {
    get: async () => (await fetch(`${url}/reload`)).text(),
    [Symbol.asyncDispose]: async () => void (child.kill() && (await exited)),
  };
}

let saveAndFetch: () => Promise<number>;

export default {
  description: 'From saving a controller to its new answer, against a start with a warm cache to the same answer',
  rounds: 7,
  async setUp(cleanUp) {
    const [edited, untouched] = [copyDemo(cleanUp), copyDemo(cleanUp)];
    const server = cleanUp.use(await start(edited.script));
    let version = 0;
    saveAndFetch = async () => {
      const began = performance.now();
      edited.save(++version);
      const answer = await server.get();
      if (answer !== `Version ${version}`) {
        throw new Error(`Version ${version} was saved, and the answer is: ${answer}`);
      }
      return performance.now() - began;
    };
    const warmStart = async () => {
      const began = performance.now();
      await using fresh = await start(untouched.script, '--no-watch');
      return { answer: await fresh.get(), milliseconds: performance.now() - began };
    };
    const pause = PAUSE * (await warmStart()).milliseconds;
    // Both wait, so that neither shares the processor with the making of a spare.
    const afterPause = (work: () => Promise<number>) => async () => 1000 / (await sleep(pause).then(work));
    let firstAnswer: Promise<string>;
    return {
      [SCENARIO]: {
        partita: { output: () => (firstAnswer ??= server.get()), measure: afterPause(saveAndFetch) },
        warmStart: {
          output: async () => (await warmStart()).answer,
          measure: afterPause(async () => (await warmStart()).milliseconds),
        },
      },
    };
  },
  ratios: ({ [SCENARIO]: { partita, warmStart } }) => ({ warmStart: partita.median / warmStart.median }),
  async figures() {
    await saveAndFetch();
    return { millisecondsWithoutSpare: await saveAndFetch() };
  },
} satisfies Benchmark;
