import type { CacheWarmerInterface } from 'partita/http-kernel';
import { MappingError, type MetadataRegistry } from 'partita/mapping';
import type { SourceLocation } from 'partita/support';
import type { MetadataLoader } from '../Mapping/MetadataLoader.ts';

/** What the `T` of an autowired `Repository<T>` names, and where. */
export interface InjectedEntity {
  readonly name: string;
  readonly location: SourceLocation | undefined;
}

/** Compiles every manager's mapping, so that a fault in one, or a repository of no entity, stops the boot. */
export class MappingWarmer implements CacheWarmerInterface {
  constructor(
    private readonly loaders: readonly MetadataLoader[],
    private readonly injected: readonly InjectedEntity[],
    private readonly targets: ReadonlyArray<{ readonly to: string; readonly location?: SourceLocation }>,
  ) {}

  async warmUp(): Promise<void> {
    const registries: MetadataRegistry[] = [];
    for (const loader of this.loaders) {
      registries.push(await loader.load());
    }
    // One manager has checked its targets itself; of several, each skips those that it does not map.
    const targets = registries.length > 1 ? this.targets.map(({ to, location }) => ({ name: to, location })) : [];
    for (const { name, location } of [...this.injected, ...targets]) {
      try {
        (registries.find((registry) => registry.has(name)) ?? registries[0]!).get(name);
      } catch (error) {
        throw error instanceof MappingError ? new MappingError(error.code, error.message, { location }) : error;
      }
    }
  }
}
