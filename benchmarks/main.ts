import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { cpus, loadavg } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import type { Benchmark } from './harness/Benchmark.ts';
import { fail } from './harness/fail.ts';
import { installPeers } from './harness/installPeers.ts';
import { formatResults, ratiosOf } from './harness/report.ts';
import { runScenario } from './harness/runScenario.ts';

const SUITES = join(import.meta.dirname, 'suites');

function positive(option: string, text: string | undefined): number | undefined {
  if (text !== undefined && !/^[1-9]\d*$/.test(text)) {
    fail(`--${option} takes a whole number above 0, and got "${text}".`);
  }
  return text === undefined ? undefined : Number(text);
}

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: 'string' }, milliseconds: { type: 'string' } },
});
const names = readdirSync(SUITES).map((entry) => entry.replace(/\.ts$/, ''));
const [name = ''] = positionals;
if (positionals.length !== 1 || !names.includes(name)) {
  fail(`Usage: npm run bench -- NAME [--rounds=N] [--milliseconds=N]\nThe benchmarks are: ${names.join(', ')}.`);
}
const overrides = {
  rounds: positive('rounds', values.rounds),
  milliseconds: positive('milliseconds', values.milliseconds),
};

installPeers(import.meta.dirname);
const entry = [`${name}.ts`, `${name}/index.ts`].map((path) => join(SUITES, path)).find(existsSync)!;
const benchmark: Benchmark = (await import(pathToFileURL(entry).href)).default;
const rounds = overrides.rounds ?? benchmark.rounds ?? 15;
const milliseconds = overrides.milliseconds ?? benchmark.milliseconds ?? 100;
const { warmUpRounds = 3 } = benchmark;
const length = benchmark.milliseconds === null ? '' : ` of ${milliseconds} ms`;
console.log(
  `${name}: ${benchmark.description}\n${benchmark.rounds === 0 ? '' : `${rounds} interleaved rounds${length}\n`}`,
);

const results = {};
await using cleanUp = new AsyncDisposableStack();
for (const [title, contenders] of Object.entries(await benchmark.setUp(cleanUp))) {
  results[title] = await runScenario(title, contenders, { rounds, warmUpRounds, milliseconds });
  console.log(formatResults(title, results[title]));
}
const report = {
  name,
  date: new Date().toISOString(),
  machine: { node: process.version, processor: cpus()[0]?.model, cores: cpus().length, load: loadavg()[0] },
  rounds,
  milliseconds,
  results,
  ratios: benchmark.ratios?.(results) ?? ratiosOf(results),
  figures: await benchmark.figures?.(rounds),
};
const file = join(import.meta.dirname, '../var/benchmarks', `${name}.json`);
mkdirSync(dirname(file), { recursive: true });
writeFileSync(file, `${JSON.stringify(report, null, 2)}\n`);
for (const [key, value] of Object.entries({ ...report.ratios, ...report.figures })) {
  console.log(`${Object.hasOwn(report.ratios, key) ? 'ratios' : 'figures'}.${key}: ${Number(value.toPrecision(3))}`);
}
console.log(`Written to ${relative(process.cwd(), file)}`);
