import type { CompiledCache } from 'partita/config';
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
    const mapping = await this.cache.get<CompiledMapping>(`doctrine/mapping-${this.manager}`, async (resources) => {
      this.isCompiling = true;
      try {
        return await (await this.compiler()).compile(resources);
      } finally {
        this.isCompiling = false;
      }
    });
    return MetadataRegistry.load(mapping);
  }
}
