import { basename } from 'node:path';
import type { ContainerBuilder } from 'partita/dependency-injection';
import { Embeddable, Entity, EntityExtension, MappedSuperclass } from 'partita/mapping';
import { attributesOf } from 'partita/reflection';
import type { FolderSource } from '../findMappings.ts';
import { servicesWithClasses } from './servicesWithClasses.ts';

const MARKERS: readonly unknown[] = [Entity, MappedSuperclass, Embeddable, EntityExtension];

/** Mapped classes in a folder of services are not services. They are known by a decorator or by their mapping file. */
export async function removeEntityServices(
  container: ContainerBuilder,
  sources: readonly FolderSource[],
): Promise<void> {
  const folders = new Set(sources.filter(({ type }) => type !== 'attribute').map(({ directory }) => directory));
  const files = [...folders].flatMap((directory) => container.resources.addGlob('.', directory));
  const mappedInFiles = new Set(files.map((file) => /(\w+)\.(orm|dcm)\.\w+$/.exec(basename(file))?.[1]));
  for (const { id, info } of servicesWithClasses(container).filter(({ definition }) => definition.discovered)) {
    const isDecorated = attributesOf(await container.reflector.load(info)).some(({ attribute }) =>
      MARKERS.includes(attribute),
    );
    if (isDecorated || (mappedInFiles.has(info.shortName) && /\\(Entity|Model)\\/.test(info.name))) {
      container.remove(id);
    }
  }
}
