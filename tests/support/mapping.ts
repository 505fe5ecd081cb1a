import { join } from 'node:path';
import { compileMapping, MetadataRegistry } from 'partita/mapping';
import { Reflector } from 'partita/reflection';

const REPOSITORY = join(import.meta.dirname, '../..');
const reflector = new Reflector({ projectDir: REPOSITORY, roots: { Tests: 'tests', Shop: 'tests/support/shop' } });

/** The metadata of some sources, with the other options of `compileMapping`. */
export async function mapSources(sources, options = {}): Promise<MetadataRegistry> {
  return MetadataRegistry.load(await compileMapping({ reflector, sources, ...options }));
}

/** The metadata of decorated classes, which a file must export. A module's namespace stands for its classes. */
export function mapClasses(classes, options = {}): Promise<MetadataRegistry> {
  return mapSources([{ classes: Object.values(classes).filter((value) => typeof value === 'function') }], options);
}
