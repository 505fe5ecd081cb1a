import type { ServiceLocator } from 'partita/dependency-injection';
import { type Class, type ClassReference, importClass } from 'partita/reflection';
import type { Translator } from 'partita/translation';
import { loadMappings, Validator } from 'partita/validator';

export interface ValidatorSettings {
  readonly translator: Translator;
  readonly translationDomain: string;
  readonly mappings: Parameters<typeof loadMappings>[0];
  /** The services that validate constraints. */
  readonly services: ServiceLocator<object>;
  readonly serviceClasses: ReadonlyArray<{ id: string; shortName: string; reference: ClassReference }>;
}

/** Makes the service `validator`. A constraint's service is created when that constraint first runs. */
export async function createValidator(settings: ValidatorSettings): Promise<Validator> {
  const { translator, translationDomain, mappings, services, serviceClasses } = settings;
  const idOf = async (target: Class): Promise<string | undefined> => {
    for (const { id, shortName, reference } of serviceClasses) {
      if (shortName === target.name && (await importClass(reference)) === target) {
        return id;
      }
    }
    return undefined;
  };
  const ids = new WeakMap<Class, string | undefined>();
  return new Validator({
    translator,
    translationDomain,
    mappings: await loadMappings(mappings),
    async services(target) {
      if (typeof target !== 'string' && !ids.has(target)) {
        ids.set(target, await idOf(target));
      }
      const id = typeof target === 'string' ? target : ids.get(target);
      return id !== undefined && services.has(id) ? services.get(id) : undefined;
    },
  });
}
