import type { ContainerBuilder, Definition } from 'partita/dependency-injection';
import type { ClassInfo } from 'partita/reflection';

/** The sound services whose classes can be imported. The container reports the others, if they are needed. */
export function servicesWithClasses(
  container: ContainerBuilder,
): Array<{ id: string; definition: Definition; info: ClassInfo }> {
  return [...container.definitions].flatMap(([id, definition]) => {
    const isSound = !definition.abstract && !definition.synthetic && definition.errors.length === 0;
    const info = isSound ? container.classOf(definition) : undefined;
    return info?.reference === undefined ? [] : [{ id, definition, info }];
  });
}
