import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { type Command, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { Kernel } from 'partita/http-kernel';
import { displayPath } from 'partita/support';
import { FORMAT_OPTION } from '../Console/formatting.ts';
import { partitaVersion } from '../Console/partitaVersion.ts';

function measure(path: string): { path: string; bytes: number } {
  const entries = existsSync(path) ? readdirSync(path, { recursive: true, withFileTypes: true }) : [];
  const sizes = entries
    .filter((entry) => entry.isFile())
    .map((entry) => statSync(join(entry.parentPath, entry.name), { throwIfNoEntry: false })?.size ?? 0);
  return { path, bytes: sizes.reduce((sum, size) => sum + size, 0) };
}

function showFolder({ path, bytes }: { path: string; bytes: number }): string {
  const size = bytes < 2 ** 20 ? `${Math.ceil(bytes / 1024)} KiB` : `${(bytes / 2 ** 20).toFixed(1)} MiB`;
  return `${displayPath(path)} (${size})`;
}

export class AboutCommand implements Command {
  static readonly definition = defineCommand({
    name: 'about',
    description: 'Show the versions, the environment, the folders and the bundles',
    options: { format: FORMAT_OPTION },
  });

  constructor(private readonly kernel: Kernel) {}

  execute({ format }: InputOf<typeof AboutCommand>, io: ConsoleIO): void {
    const { kernel } = this;
    const { timeZone, locale } = new Intl.DateTimeFormat().resolvedOptions();
    const facts = {
      partita: partitaVersion(),
      node: process.versions.node,
      platform: `${process.platform} ${process.arch}`,
      timeZone,
      locale,
      kernel: kernel.constructor.name,
      environment: kernel.environment,
      debug: kernel.debug,
      projectDir: kernel.projectDir,
      cache: measure(kernel.cacheDir),
      logs: measure(kernel.logDir),
      bundles: kernel.bundles.map(({ name }) => name),
    };
    if (format === 'json') {
      io.json(facts);
      return;
    }
    io.definitionList({
      Partita: facts.partita,
      Node: `${facts.node} (${facts.platform}, ${locale}, ${timeZone})`,
      Kernel: facts.kernel,
      Environment: facts.environment,
      Debug: facts.debug,
      Project: facts.projectDir,
      Cache: showFolder(facts.cache),
      Logs: showFolder(facts.logs),
      Bundles: facts.bundles.join('\n'),
    });
  }
}
