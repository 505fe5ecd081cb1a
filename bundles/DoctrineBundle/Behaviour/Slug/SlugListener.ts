import type { ClassMetadata } from 'partita/mapping';
import type { ManagerEventArgs } from 'partita/orm';
import type { SlugSettings } from '../decorators.ts';
import { extensionsOf } from '../extensionsOf.ts';
import { cutSlug, slugify } from './slugify.ts';
import { TakenSlugs } from './TakenSlugs.ts';

type Entity = Record<string, unknown>;
type Settings = Required<SlugSettings>;

function textOf(value: unknown): string {
  return value instanceof Date ? value.toISOString().slice(0, 10) : String(value ?? '');
}

function wantedSlug(
  entity: Entity,
  metadata: ClassMetadata,
  name: string,
  settings: Settings,
  keepsOwn: boolean,
): string {
  const { fields, separator } = settings;
  const own = keepsOwn ? slugify(textOf(entity[name]), separator) : '';
  const made = own || slugify(fields.map((field) => textOf(entity[field])).join(' '), separator);
  return cutSlug(made || slugify(metadata.table.name, separator), metadata.fields[name]!.length ?? Infinity);
}

/** Fills the slugs of the entities that a flush is about to write. */
export class SlugListener {
  async onFlush({ entityManager }: ManagerEventArgs): Promise<void> {
    const { unitOfWork } = entityManager;
    const inserted = new Set<object>(unitOfWork.scheduledInsertions);
    const taken = new TakenSlugs(entityManager, inserted);
    for (const entity of [...unitOfWork.scheduledUpdates, ...inserted] as Entity[]) {
      const metadata = entityManager.metadata.ofInstance(entity)!;
      for (const [name, settings] of extensionsOf<Settings>(metadata, 'sluggable')) {
        const changes = inserted.has(entity) ? undefined : unitOfWork.getEntityChangeSet(entity);
        const hasChanged = (property: string): boolean => changes === undefined || Object.hasOwn(changes, property);
        const isOutdated = settings.updatable && settings.fields.some(hasChanged);
        const hasMoved = settings.scope.some(hasChanged);
        if (hasChanged(name) || isOutdated || hasMoved) {
          const slug = wantedSlug(entity, metadata, name, settings, hasChanged(name) || !isOutdated);
          const stored = changes === undefined || hasMoved ? undefined : (changes[name]?.[0] ?? entity[name]);
          entity[name] = await taken.claim(entity, metadata.fields[name]!, settings, slug, stored);
        }
      }
    }
  }
}
