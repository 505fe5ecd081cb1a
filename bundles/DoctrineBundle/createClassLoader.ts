import type { CompiledCache } from 'partita/config';
import { type Class, type ClassReference, importClass, type Reflector } from 'partita/reflection';
import type { MaybePromise } from 'partita/support';

/** Gives an entity manager the classes that `NEW` names. Where each one is stays in the compile cache. */
export function createClassLoader(
  manager: string,
  cache: CompiledCache,
  reflector: () => MaybePromise<Reflector>,
): (name: string) => Promise<Class> {
  return async (name) => {
    const key = `doctrine/${manager}/classes/${name.replaceAll('/', '|')}`;
    const reference = await cache.get<ClassReference>(key, async (resources) => {
      const found = (await reflector()).locateExport(name);
      resources.addFile(found.file);
      return found;
    });
    return importClass(reference);
  };
}
