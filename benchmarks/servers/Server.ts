import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { get } from 'node:http';
import { text } from 'node:stream/consumers';
import { userEnvironment } from '../../tests/support/package.ts';
import { onCore } from './cores.ts';

const START_SECONDS = 60;

/** A Node program that serves on a free loopback port, and prints its URL. */
export interface Program {
  readonly cwd: string;
  readonly words: readonly string[];
  readonly env: Readonly<Record<string, string>>;
}

/** A running contender, on a core of its own. */
export class Server {
  private constructor(
    readonly url: string,
    private readonly child: ChildProcess,
    private readonly exited: Promise<unknown>,
  ) {}

  static async start({ cwd, words, env }: Program): Promise<Server> {
    const [command, ...rest] = onCore('server', [process.execPath, ...words]);
    const child = spawn(command, rest, { cwd, env: userEnvironment(env), stdio: ['ignore', 'pipe', 'inherit'] });
    const exited = once(child, 'exit');
    const deadline = setTimeout(() => child.kill('SIGKILL'), START_SECONDS * 1000);
    const [line] = await Promise.race([once(child.stdout, 'data'), exited]);
    clearTimeout(deadline);
    const url = /http:\/\/127\.0\.0\.1:\d+/.exec(String(line))?.[0];
    if (url === undefined) {
      child.kill('SIGKILL');
      throw new Error(`"node ${words.join(' ')}" in ${cwd} did not start to listen.`);
    }
    return new Server(url, child, exited);
  }

  /** The resident memory of the process. */
  get megabytes(): number {
    return Number(execFileSync('ps', ['-o', 'rss=', '-p', String(this.child.pid)])) / 1024;
  }

  /** The media type and the body of a page. Any status but 200 is an error. */
  async page(path: string): Promise<{ type: string; body: string }> {
    const [response] = await once(
      get(this.url + path, { agent: false, signal: AbortSignal.timeout(30_000) }),
      'response',
    );
    const body = await text(response);
    if (response.statusCode !== 200) {
      throw new Error(`${this.url}${path} answers ${response.statusCode}: ${body.slice(0, 500)}`);
    }
    return { type: response.headers['content-type'].split(';')[0], body };
  }

  /** Sends a signal, and gives what the process prints next. */
  async ask(signal: NodeJS.Signals): Promise<string> {
    this.child.kill(signal);
    return String(await once(this.child.stdout!, 'data', { signal: AbortSignal.timeout(30_000) }));
  }

  /** Stops it in order, which is also when Node writes its code cache. */
  async [Symbol.asyncDispose](): Promise<void> {
    const deadline = setTimeout(() => this.child.kill('SIGKILL'), 5000);
    this.child.kill();
    await this.exited;
    clearTimeout(deadline);
  }
}

/** A contender that starts a process and fetches its first page. */
export function starting(program: Program, path: string) {
  const start = async () => {
    const began = performance.now();
    await using server = await Server.start(program);
    return { page: await server.page(path), milliseconds: performance.now() - began };
  };
  return { output: async () => (await start()).page, measure: async () => 1000 / (await start()).milliseconds };
}
