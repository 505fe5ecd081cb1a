import { execFile, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { SelfTimed } from '../harness/Benchmark.ts';
import { fail } from '../harness/fail.ts';
import { quantile } from '../harness/runScenario.ts';
import { onCore } from './cores.ts';
import type { Server } from './Server.ts';

const CONNECTIONS = 32;

export function requireWrk(): void {
  if (spawnSync('wrk', ['--version']).error !== undefined) {
    fail(
      'This benchmark gets its load from wrk, which is not on the PATH. Install it: "apt install wrk" or "brew install wrk".',
    );
  }
}

/** A contender that is one page of a server, asked for by wrk over kept-alive connections. */
export class Load implements SelfTimed {
  private readonly latencies: number[] = [];

  constructor(
    readonly server: Server,
    private readonly path: string,
    private readonly connections = CONNECTIONS,
  ) {}

  output() {
    return this.server.page(this.path);
  }

  /** wrk counts in whole seconds. */
  async measure(milliseconds: number): Promise<number> {
    const seconds = Math.ceil(milliseconds / 1000);
    const url = this.server.url + this.path;
    const options = [
      '-t1',
      `-c${this.connections}`,
      `-d${seconds}s`,
      '--timeout=10s',
      '-s',
      join(import.meta.dirname, 'summary.lua'),
    ];
    const [command, ...words] = onCore('load', ['wrk', ...options, url]);
    const { stdout } = await promisify(execFile)(command, words, { timeout: (seconds + 20) * 1000 });
    const { requests, microseconds, errors, p99 } = JSON.parse(stdout.trim().split('\n').at(-1)!);
    if (errors > 0) {
      throw new Error(`${errors} requests to ${url} failed.\n${stdout}`);
    }
    // The server finishes what wrk left behind before the next contender gets the core.
    await this.output();
    this.latencies.push(p99 / 1000);
    return (requests / microseconds) * 1e6;
  }

  /** The median of the last rounds' 99th percentiles. */
  p99Milliseconds(rounds: number): number {
    return quantile(this.latencies.slice(-rounds), 0.5);
  }
}

export function loadsOf(servers: Record<string, Server>, path: string): Record<string, Load> & { partita: Load } {
  return Object.fromEntries(Object.entries(servers).map(([name, server]) => [name, new Load(server, path)])) as never;
}

/** The latency and the memory of each contender, after its rounds. */
export function figuresOf(loads: Record<string, Load>, rounds: number, prefix = ''): Record<string, number> {
  return Object.fromEntries(
    Object.entries(loads).flatMap(([name, load]) => [
      [`${prefix}${name}.p99Milliseconds`, load.p99Milliseconds(rounds)],
      [`${prefix}${name}.megabytes`, load.server.megabytes],
    ]),
  );
}
