import { ResourceSet } from '../../config/index.ts';
import { didYouMean } from '../../support/index.ts';
import { MetadataBuilder } from '../builder/MetadataBuilder.ts';
import type { CompileMappingOptions } from '../compileMapping.ts';
import type { ClassMapping } from '../definition/ClassMapping.ts';
import type { DeclaredClass } from '../drivers/DeclaredClass.ts';
import { readSources } from '../drivers/readSources.ts';
import type { LoadClassMetadataEvent } from '../LoadClassMetadataEvent.ts';
import type { CompiledMapping } from '../metadata/ClassMetadata.ts';
import { COLUMN_TYPES } from '../metadata/columnTypes.ts';
import { UnderscoreNamingStrategy } from '../naming/UnderscoreNamingStrategy.ts';
import { Catalogue } from './Catalogue.ts';
import { ClassFinder } from './ClassFinder.ts';
import { collectEntities } from './collectEntities.ts';
import { linkSides } from './linkSides.ts';
import { mergeInto } from './mergeMappings.ts';
import { ResolveTargetsListener } from './ResolveTargetsListener.ts';
import { isSubtype, readChoices, TargetResolver } from './TargetResolver.ts';

function applyExtension(extension: DeclaredClass, classes: ClassFinder, targets: TargetResolver): void {
  const { mapping, extended } = extension;
  const { info, location } = mapping;
  if (extended !== undefined && mapping.callbacks.length > 0) {
    throw mapping.error('the methods of an extension do not reach the entity. Use @EntityListeners() for callbacks.');
  }
  const type = extended === undefined ? info : classes.find(extended, { origin: info, location });
  mergeInto(targets.resolve(type, 'An extension', location), extension);
}

function checkExtensionNames(mapping: ClassMapping, known: readonly string[]): void {
  const own = { options: mapping.settings, location: mapping.written.get('extensions')?.location };
  for (const { options, location } of [own, ...mapping.properties.values()]) {
    const unknown = Object.keys(options.extensions ?? {}).find((name) => !known.includes(name));
    if (unknown !== undefined) {
      const hint = didYouMean(unknown, known) || ' List it in the "extensions" of a loadClassMetadata listener.';
      throw mapping.error(`no listener reads the extension "${unknown}".${hint}`, location);
    }
  }
}

/** From sources to metadata: read, merge superclasses and extensions, call listeners, link, fill in and check. */
export async function createMetadata(options: CompileMappingOptions): Promise<CompiledMapping> {
  const { aliases = {}, listeners = [], manager = 'default', onFault } = options;
  const classes = new ClassFinder(options.reflector, aliases);
  const declared = await readSources(options.sources, classes, options.resources ?? new ResourceSet());
  const catalogue = new Catalogue(declared, classes);
  const choices = readChoices(options.resolveTargetEntities ?? [], classes);
  const mappings = collectEntities(catalogue, choices);
  const targets = new TargetResolver(mappings, choices);
  catalogue.extensions.forEach((extension) => applyExtension(extension, classes, targets));

  const events = mappings.map((mapping): LoadClassMetadataEvent => {
    const written = { origin: mapping.info, location: mapping.location };
    return {
      mapping,
      manager,
      is: (supertype) => isSubtype(mapping.info, classes.find(supertype, written)),
      mappingOf: (entity) => targets.resolve(classes.find(entity, written), mapping.name, mapping.location),
    };
  });
  for (const listener of [...listeners, new ResolveTargetsListener(classes, targets)]) {
    for (const event of events) {
      await listener.loadClassMetadata(event);
    }
  }
  const extensionNames = listeners.flatMap((listener) => listener.extensions ?? []);
  mappings.forEach((mapping) => checkExtensionNames(mapping, extensionNames));

  const entities = new Map(mappings.map((mapping) => [mapping.name, mapping]));
  linkSides(entities, onFault);
  const naming = options.namingStrategy ?? new UnderscoreNamingStrategy();
  const types = [...COLUMN_TYPES, ...(options.types ?? [])];
  const built = await new MetadataBuilder({ entities, catalogue, classes, targets, naming, types }).build(onFault);
  // Through JSON, so that a first boot sees exactly what later ones read from the cache.
  return JSON.parse(JSON.stringify({ entities: built, targets: targets.targets, aliases })) as CompiledMapping;
}
