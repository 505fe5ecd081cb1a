import { z } from 'zod';
import { mergeConfigs, validateConfig } from '../../config/index.ts';
import type { ContainerBuilder } from '../ContainerBuilder.ts';

function configFor(container: ContainerBuilder, alias: string, schema: z.ZodType): unknown {
  const { extensionConfigs, parameters } = container.state;
  const written = extensionConfigs.get(alias) ?? [];
  const merged = mergeConfigs(written.map(({ config, location }) => parameters.resolve(config, true, location)));
  return validateConfig(schema, merged ?? {}, alias, written.at(-1)?.location);
}

/** Validates each extension's config and loads it. What the application defined before still wins afterwards. */
export async function loadExtensions(container: ContainerBuilder): Promise<void> {
  for (const extension of container.extensions.values()) {
    await extension.prepend(container);
  }
  const definitions = [...container.definitions];
  const aliases = [...container.aliases];
  const parameters = [...container.state.parameters.values];
  // Bundles' services come first in tagged lists, and no extension changes an application's definition by accident.
  [...definitions, ...aliases].filter(([id]) => id !== 'service_container').forEach(([id]) => container.remove(id));

  for (const [alias, extension] of container.extensions) {
    const config = configFor(container, alias, extension.schema ?? z.object({}));
    container.processedConfigs.set(alias, config);
    await extension.load(config, container);
    parameters.forEach(([name, value]) => container.setParameter(name, value));
  }

  for (const [id, definition] of definitions) {
    container.setDefinition(id, definition);
  }
  for (const [id, alias] of aliases) {
    container.definitions.delete(id);
    container.aliases.set(id, alias);
  }
}
