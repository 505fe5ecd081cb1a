import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { type CompiledCache, ResourceSet } from 'partita/config';
import { type CompiledMapping, MetadataRegistry } from 'partita/mapping';
import type { MaybePromise } from 'partita/support';
import { DoctrineError } from '../DoctrineError.ts';
import type { MappingCompiler } from './MappingCompiler.ts';

/** Gives the metadata of one entity manager from the compile cache. */
export class MetadataLoader {
  private isCompiling = false;

  constructor(
    private readonly manager: string,
    private readonly cache: CompiledCache,
    private readonly compiler: () => MaybePromise<MappingCompiler>,
  ) {}

  async load(): Promise<MetadataRegistry> {
    if (this.isCompiling) {
      throw new DoctrineError(
        'invalid_listener',
        `A loadClassMetadata listener needs the entity manager "${this.manager}", which needs the metadata first. ` +
          'Move loadClassMetadata() to a class that takes no manager, registry or repository.',
      );
    }
    return MetadataRegistry.load(
      await this.cache.get(`${this.folder}/mapping`, (resources) => this.compile(resources)),
    );
  }

  /** Replaces what is cached, unless the mappings have a fault. */
  async reload(): Promise<MetadataRegistry> {
    await this.compile(new ResourceSet());
    await rm(join(this.cache.directory, this.folder), { recursive: true, force: true });
    return this.load();
  }

  private get folder(): string {
    return `doctrine/${this.manager}`;
  }

  private async compile(resources: ResourceSet): Promise<CompiledMapping> {
    this.isCompiling = true;
    try {
      return await (await this.compiler()).compile(resources);
    } finally {
      this.isCompiling = false;
    }
  }
}
