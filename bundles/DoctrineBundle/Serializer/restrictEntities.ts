import type { MetadataRegistry } from 'partita/mapping';
import { restrictToOptIn } from 'partita/serializer';

/** Makes every entity and embeddable show only the fields that it opts in, to the serializer and to `JSON.stringify`. */
export function restrictEntities(metadata: MetadataRegistry): void {
  for (const { name, embedded } of metadata.all) {
    for (const className of [name, ...Object.values(embedded).map((embeddable) => embeddable.className)]) {
      restrictToOptIn(metadata.classOf(className));
    }
  }
}
