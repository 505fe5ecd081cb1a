import type { MetadataRegistry } from 'partita/mapping';
import { Serializer, type SerializerOptions } from 'partita/serializer';

/** Makes the serializer once the mappings are loaded, so it knows an entity even before any manager exists. */
export function afterMetadata(options: SerializerOptions, _loaded: readonly MetadataRegistry[]): Serializer {
  return new Serializer(options);
}
