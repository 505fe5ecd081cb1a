import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ResourceSet, type ResourceStamps } from '../../config/index.ts';
import type { ContainerPlan } from '../../dependency-injection/index.ts';
import { writeFileAtomically } from '../../support/index.ts';

/** One compiled container, and the folder that holds whatever else is compiled for it. */
export interface Build {
  /** What it was built for. A build for anything else is not used. */
  readonly signature: string;
  readonly directory: string;
  readonly resources: ResourceStamps;
  readonly plan: ContainerPlan;
}

/**
 * The cache folder of one environment. One file names the current build and is replaced in one step, so a process
 * sees the old build or the new. Files in a build's folder are compiled again when they are missing.
 */
export class ContainerCache {
  private readonly file: string;

  constructor(
    private readonly directory: string,
    private readonly debug: boolean,
  ) {
    this.file = join(directory, debug ? 'container.debug.json' : 'container.json');
  }

  newBuildDirectory(): string {
    return join(this.directory, `build-${crypto.randomUUID().slice(0, 8)}`);
  }

  /** The current build, unless it is missing, broken, made for something else or (in debug) stale. */
  read(signature: string): Build | undefined {
    try {
      const build = this.readCurrent();
      const isUsable = build?.signature === signature && 'service_container' in build.plan.services;
      return isUsable && (!this.debug || ResourceSet.isFresh(build.resources)) ? build : undefined;
    } catch {
      return undefined;
    }
  }

  /** Makes the build the current one, and removes the one before it. */
  publish(build: Build): void {
    const previous = this.readCurrent()?.directory;
    writeFileAtomically(this.file, JSON.stringify(build));
    if (typeof previous === 'string' && previous !== build.directory && basename(previous).startsWith('build-')) {
      this.remove(basename(previous));
    }
  }

  /** Removes everything but the given build. */
  prune(build: Build): void {
    const kept = [basename(this.file), basename(build.directory)];
    // A temporary file belongs to another process that is publishing right now.
    const entries = readdirSync(this.directory).filter((entry) => !kept.includes(entry) && !entry.endsWith('.tmp'));
    entries.forEach((entry) => this.remove(entry));
  }

  discard(build: Build): void {
    this.remove(basename(build.directory));
  }

  private readCurrent(): Build | undefined {
    try {
      return JSON.parse(readFileSync(this.file, 'utf8')) as Build;
    } catch {
      return undefined;
    }
  }

  private remove(entry: string): void {
    try {
      rmSync(join(this.directory, entry), { recursive: true, force: true });
    } catch {
      // A running process is still writing there. The next clearing takes it.
    }
  }
}
