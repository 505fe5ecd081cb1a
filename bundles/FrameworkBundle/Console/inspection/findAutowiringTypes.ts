import { isAbsolute } from 'node:path';
import type { ContainerBuilder, Definition } from 'partita/dependency-injection';
import type { ClassInfo } from 'partita/reflection';

export interface AutowiringType {
  /** A class or interface, or `Type $name` for the arguments of that name. */
  readonly type: string;
  /** What an argument of the type gets. With several, it needs an alias that chooses. */
  readonly services: string[];
  /** Whether it is worth showing unasked: it has an alias, or it is an interface or a service that has no tag. */
  readonly prominent: boolean;
}

interface Offer {
  readonly type: string;
  readonly id: string;
  readonly definition: Definition;
  readonly info: ClassInfo;
}

function offersOf(container: ContainerBuilder): Offer[] {
  return [...container.definitions].flatMap(([id, definition]) => {
    const isOffered = definition.autowirable && !definition.abstract && definition.errors.length === 0;
    const info = isOffered ? container.classOf(definition) : undefined;
    if (info === undefined) {
      return [];
    }
    const supertypes = definition.decorates === undefined ? [...info.supertypes.values()] : [];
    return [info, ...supertypes].map(({ name }) => ({ type: name, id, definition, info }));
  });
}

/** A service of the very class wins over subclasses, and one that is written out over the same class from a folder. */
function preferred(offers: readonly Offer[]): Offer[] {
  const exact = offers.filter(({ type, info }) => info.name === type);
  const candidates = exact.length > 0 ? exact : offers;
  const written = new Set(candidates.filter(({ definition }) => !definition.discovered).map(({ info }) => info.key));
  return candidates.filter(({ definition, info }) => !definition.discovered || !written.has(info.key));
}

/** The types that autowiring can fill. Call it after all compiler passes, and before decorators take their places. */
export function findAutowiringTypes(container: ContainerBuilder): AutowiringType[] {
  const types = new Map<string, AutowiringType>();
  for (const [type, offers] of Map.groupBy(offersOf(container), ({ type }) => type)) {
    const chosen = preferred(offers.filter(({ id }) => id === type || !container.definitions.has(type)));
    const prominent =
      !isAbsolute(type) &&
      chosen.length === 1 &&
      chosen.every(
        ({ definition, info }) => definition.tags.length === 0 && (!definition.discovered || info.name !== type),
      );
    types.set(type, { type, services: chosen.map(({ id }) => id), prominent });
  }
  for (const [type, { target }] of container.aliases) {
    if (/[\\#]/.test(type)) {
      types.set(type, { type, services: [target], prominent: true });
    }
  }
  return [...types.values()]
    .filter(({ services }) => services.length > 0)
    .sort((left, right) => (left.type < right.type ? -1 : 1));
}
