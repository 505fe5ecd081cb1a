import { type ContainerBuilder, param, service, serviceClosure, taggedLocator } from 'partita/dependency-injection';
import { z } from 'zod';
import { MappingWarmer } from '../../CacheWarmer/MappingWarmer.ts';
import { ClearMetadataCommand } from '../../Command/ClearMetadataCommand.ts';
import { MappingInfoCommand } from '../../Command/MappingInfoCommand.ts';
import { MappingCompiler } from '../../Mapping/MappingCompiler.ts';
import { MetadataLoader } from '../../Mapping/MetadataLoader.ts';
import { removeEntityServices } from '../Compiler/removeEntityServices.ts';
import { placeOf } from '../configPlaces.ts';
import { findMappings, mappingsSchema } from '../findMappings.ts';
import { defineSection } from '../Section.ts';

const NAMING = 'doctrine.orm.naming_strategy';

function registerNamingStrategies(container: ContainerBuilder): void {
  container.register(`${NAMING}.default`, 'partita/mapping#DefaultNamingStrategy').autowirable = false;
  for (const [name, numberAware] of Object.entries({ underscore: false, underscore_number_aware: true })) {
    const definition = container.register(`${NAMING}.${name}`, 'partita/mapping#UnderscoreNamingStrategy');
    definition.setArguments([{ numberAware }]).autowirable = false;
  }
}

/** A built-in strategy by its last word, or any service. */
function namingStrategyOf(container: ContainerBuilder, name: string): string {
  if (/[\\#]/.test(name) && !container.has(name)) {
    container.register(name);
  }
  return container.has(`${NAMING}.${name}`) ? `${NAMING}.${name}` : name;
}

export default defineSection({
  keys: {
    orm: {
      resolve_target_entities: z
        .record(z.string(), z.string())
        .default({})
        .describe('The entity that an interface, a mapped superclass or a replaced entity stands for.'),
    },
    manager: {
      auto_mapping: z
        .boolean()
        .optional()
        .describe('Maps the application and every bundle. It is on when no manager has "mappings".'),
      mappings: mappingsSchema,
      naming_strategy: z
        .string()
        .default('underscore_number_aware')
        .describe('underscore_number_aware, underscore, default, or a service.'),
    },
  },
  load({ orm, managers }, container) {
    registerNamingStrategies(container);
    const resolveTargetEntities = Object.entries(orm.resolve_target_entities).map(([from, to]) => ({
      from,
      to,
      location: placeOf(container, 'orm', 'resolve_target_entities', from),
      optional: managers.length > 1,
    }));
    const mappings = findMappings(container, managers);
    const described = [...mappings].map(([name, found]) => [name, { ...found, targets: orm.resolve_target_entities }]);
    container.setParameter('doctrine.orm.mappings', Object.fromEntries(described));
    for (const { name, config, options } of managers) {
      const naming = namingStrategyOf(container, config.naming_strategy);
      container.setAlias(`doctrine.orm.${name}_naming_strategy`, naming);
      const id = `doctrine.orm.${name}_metadata`;
      const settings = {
        ...mappings.get(name),
        manager: name,
        resolveTargetEntities,
        types: param('doctrine.dbal.types'),
      };
      container
        .register(`${id}.compiler`, MappingCompiler)
        .setArguments([
          settings,
          { projectDir: param('kernel.project_dir'), roots: param('kernel.class_roots') },
          service(naming),
          taggedLocator(`${id}.listener`),
          param(`${id}.entity_listeners`),
        ]);
      container
        .register(`${id}.loader`, MetadataLoader)
        .setArguments([name, service('kernel.compiled_cache'), serviceClosure(`${id}.compiler`)]);
      container.register(id, 'partita/mapping#MetadataRegistry').setFactory([service(`${id}.loader`), 'load']);
      options.metadata = service(id);
    }
    container.setAlias('partita/mapping#MetadataRegistry', `doctrine.orm.${managers[0]!.name}_metadata`);
    const loaders = Object.fromEntries(
      managers.map(({ name }) => [name, service(`doctrine.orm.${name}_metadata.loader`)]),
    );
    container
      .register('doctrine.orm.mapping_warmer', MappingWarmer)
      .setArguments([Object.values(loaders), param('doctrine.orm.injected_entities'), resolveTargetEntities])
      .addTag('kernel.cache_warmer', { required: true, priority: 100 });
    container.register('console.command.doctrine_mapping_info', MappingInfoCommand);
    container
      .register('console.command.doctrine_clear_metadata', ClearMetadataCommand)
      .setArgument('$loaders', loaders);
    const sources = [...mappings.values()].flatMap((found) => found.sources);
    container.addCompilerPass(() => removeEntityServices(container, sources), 1000);
  },
});
