import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type MaybePromise, writeFileAtomically } from '../../support/index.ts';
import { ResourceSet, type ResourceStamps } from './ResourceSet.ts';

interface Entry<T> {
  readonly resources: ResourceStamps;
  readonly data: T;
}

/**
 * Keeps compiled results as JSON files. An entry that is missing, broken or (in debug) stale is compiled again,
 * and a folder that cannot be written costs only speed, so a reader never fails because of the cache.
 */
export class CompiledCache {
  constructor(
    readonly directory: string,
    private readonly debug: boolean,
  ) {}

  /** The stored result, or what `compile` gives. Either way it has been through JSON. */
  async get<T>(name: string, compile: (resources: ResourceSet) => MaybePromise<T>): Promise<T> {
    const stored = this.read<T>(name);
    if (stored !== undefined) {
      return stored.data;
    }
    const resources = new ResourceSet();
    return this.write(name, await compile(resources), resources);
  }

  /** `get` for a compiler that never waits. */
  getSync<T>(name: string, compile: (resources: ResourceSet) => T): T {
    const resources = new ResourceSet();
    return (this.read<T>(name) ?? { data: this.write(name, compile(resources), resources) }).data;
  }

  private fileOf(name: string): string {
    return join(this.directory, `${name.replace(/[^\w/-]/g, (character) => `~${character.charCodeAt(0)}~`)}.json`);
  }

  private read<T>(name: string): Entry<T> | undefined {
    try {
      const entry = JSON.parse(readFileSync(this.fileOf(name), 'utf8')) as Entry<T>;
      return 'data' in entry && (!this.debug || ResourceSet.isFresh(entry.resources)) ? entry : undefined;
    } catch {
      return undefined;
    }
  }

  private write<T>(name: string, data: T, resources: ResourceSet): T {
    const json = JSON.stringify({ resources, data });
    try {
      writeFileAtomically(this.fileOf(name), json);
    } catch {
      // The folder is read-only, or a newer build has replaced it.
    }
    return (JSON.parse(json) as Entry<T>).data;
  }
}
