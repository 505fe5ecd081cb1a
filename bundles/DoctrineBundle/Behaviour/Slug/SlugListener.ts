import type { ClassMetadata } from 'partita/mapping';
import type { EntityManager, ManagerEventArgs } from 'partita/orm';
import type { SlugSettings } from '../decorators.ts';
import { extensionsOf } from '../extensionsOf.ts';
import { cutSlug, slugify } from './slugify.ts';
import { type SlugRequest, TakenSlugs } from './TakenSlugs.ts';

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
  /** By the unit of work, which is each scope's own. */
  private readonly flushes = new WeakMap<EntityManager['unitOfWork'], TakenSlugs>();

  preFlush({ entityManager }: ManagerEventArgs): void {
    this.flushes.get(entityManager.unitOfWork)?.forget();
  }

  async preWrite({ entityManager }: ManagerEventArgs): Promise<void> {
    const { unitOfWork } = entityManager;
    const taken = this.flushes.get(unitOfWork) ?? new TakenSlugs(entityManager);
    this.flushes.set(unitOfWork, taken);
    const inserted = new Set<object>(unitOfWork.scheduledInsertions);
    const requests: SlugRequest[] = [];
    for (const entity of [...unitOfWork.scheduledUpdates, ...inserted] as Entity[]) {
      const metadata = entityManager.metadata.ofInstance(entity)!;
      for (const [name, settings] of extensionsOf<Settings>(metadata, 'sluggable')) {
        const given = taken.givenTo(entity, name);
        const changes = given || inserted.has(entity) ? undefined : unitOfWork.getEntityChangeSet(entity);
        const hasChanged = (property: string): boolean =>
          given ? given[property] !== entity[property] : changes === undefined || Object.hasOwn(changes, property);
        const isOutdated = settings.updatable && settings.fields.some(hasChanged);
        const hasMoved = settings.scope.some(hasChanged);
        if (hasChanged(name) || isOutdated || hasMoved) {
          const own = given?.[name] ?? (changes && (changes[name]?.[0] ?? entity[name]));
          const slug = wantedSlug(entity, metadata, name, settings, hasChanged(name) || !isOutdated);
          requests.push({ entity, field: metadata.fields[name]!, settings, slug, own: hasMoved ? undefined : own });
        }
      }
    }
    await taken.assign(requests, inserted);
  }
}
