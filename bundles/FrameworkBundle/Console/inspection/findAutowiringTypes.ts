import { isAbsolute } from 'node:path';
import type { ContainerBuilder } from 'partita/dependency-injection';

export interface AutowiringType {
  /** A class or interface, or `Type $name` for the arguments of that name. */
  readonly type: string;
  /** What an argument of the type gets. With several, it needs an alias that chooses. */
  readonly services: string[];
  /** Whether it is worth showing unasked: it has an alias, or it is an interface or a service that has no tag. */
  readonly prominent: boolean;
}

function isProminent(container: ContainerBuilder, type: string, [id, ...others]: readonly string[]): boolean {
  const definition = container.definitions.get(id ?? '');
  return (
    !isAbsolute(type) && others.length === 0 && definition?.tags.length === 0 && !(definition.discovered && id === type)
  );
}

/** The types that autowiring can fill. Call it after all compiler passes, and before decorators take their places. */
export async function findAutowiringTypes(container: ContainerBuilder): Promise<AutowiringType[]> {
  const types = new Map<string, AutowiringType>();
  for (const [type, services] of await container.listAutowiringTypes()) {
    types.set(type, { type, services, prominent: isProminent(container, type, services) });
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
