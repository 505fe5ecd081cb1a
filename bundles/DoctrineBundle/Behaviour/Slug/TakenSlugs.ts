import type { FieldMetadata } from 'partita/mapping';
import type { EntityManager } from 'partita/orm';
import type { SlugSettings } from '../decorators.ts';
import { cutSlug } from './slugify.ts';

type Entity = Record<string, unknown>;

export interface SlugRequest {
  readonly entity: Entity;
  readonly field: FieldMetadata;
  readonly settings: Required<SlugSettings>;
  /** The one that it would like. */
  readonly slug: string;
  /** The one that it has, and may keep. */
  readonly own: unknown;
}

/** The room that a separator and a number may take from the end of a long slug. */
const SUFFIX_LENGTH = 8;
/** For one transaction. PostgreSQL keeps room for this many locks a connection. */
const MOST_LOCKS = 64;

/** The slugs that are in the database or that one flush has given out. */
export class TakenSlugs {
  private readonly taken = new Set<string>();
  private readonly searched = new Set<string>();
  private readonly numbers = new Map<unknown, number>();
  private readonly given = new Map<Entity, Record<string, Entity>>();
  private lockCount = 0;

  constructor(private readonly manager: EntityManager) {}

  /** Makes it ready for another flush. */
  forget(): void {
    [this.taken, this.searched, this.numbers, this.given].forEach((each) => each.clear());
  }

  /** A slug that this flush has given, and what it was made of, by property. */
  givenTo(entity: Entity, name: string): Entity | undefined {
    return this.given.get(entity)?.[name];
  }

  /** Gives each entity its slug, or the first free one of `slug-1`, `slug-2` and so on. */
  async assign(requests: readonly SlugRequest[], inserted: ReadonlySet<unknown>): Promise<void> {
    await this.lock(requests.filter(({ settings, slug, own }) => settings.unique && slug !== own));
    for (const request of requests) {
      const { entity, field, settings } = request;
      entity[field.name] = await this.claim(request, inserted);
      const values = [field.name, ...settings.fields, ...settings.scope].map((name) => [name, entity[name]]);
      this.given.set(entity, { ...this.given.get(entity), [field.name]: Object.fromEntries(values) as Entity });
    }
  }

  /** Another transaction that wants one of them waits, and then finds it taken. The order rules out a deadlock. */
  private async lock(requests: readonly SlugRequest[]): Promise<void> {
    const { connection } = this.manager;
    const names = new Set(requests.map(({ field, slug }) => `slug ${field.declaredBy} ${field.name} ${slug}`));
    if (names.size > 0 && this.lockCount + names.size <= MOST_LOCKS) {
      this.lockCount += names.size;
      await connection.afterCommit(() => (this.lockCount = 0));
      for (const name of [...names].sort()) {
        await connection.lock(name);
      }
    }
  }

  private async claim(request: SlugRequest, inserted: ReadonlySet<unknown>): Promise<string> {
    const { entity, field, slug, own } = request;
    const { scope, separator, unique, reserved } = request.settings;
    const length = field.length ?? Infinity;
    const numbered = (number: number): string => {
      const suffix = `${separator}${number}`;
      return cutSlug(slug, Math.max(0, length - suffix.length)) + suffix;
    };
    const isReserved = reserved !== '' && new RegExp(`^(?:${reserved})$`, 'u').test(slug);
    let free = isReserved ? numbered(1) : slug;
    if (!unique) {
      return free;
    }
    const values = scope.map((property) => [property, entity[property] ?? null] as const);
    const group = JSON.stringify([field.declaredBy, field.name, values.map(([, value]) => this.keyOf(value))]);
    const start = cutSlug(slug, Math.max(0, length - SUFFIX_LENGTH));
    const pattern = start === slug ? `${slug}${separator}%` : `${start}%`;
    if (!this.searched.has(group + pattern) && !values.some(([, value]) => inserted.has(value))) {
      this.searched.add(group + pattern);
      (await this.search(request, pattern, values)).forEach((found) => this.taken.add(group + this.fold(found)));
    }
    for (let number = 1; free !== own && this.taken.has(group + this.fold(free)); number++) {
      free = numbered(number);
    }
    this.taken.add(group + this.fold(free));
    return free;
  }

  /** MySQL's usual collations ignore accents, which a slug keeps in scripts other than Latin. */
  private fold(slug: string): string {
    const isMySql = this.manager.connection.platform.name === 'mysql';
    return (isMySql ? slug.normalize('NFD').replace(/\p{Mn}/gu, '') : slug).toLowerCase();
  }

  private keyOf(value: unknown): unknown {
    const isEntity = typeof value === 'object' && value !== null && this.manager.metadata.ofInstance(value);
    if (isEntity && !this.numbers.has(value)) {
      this.numbers.set(value, this.numbers.size);
    }
    return isEntity ? this.numbers.get(value) : String(value);
  }

  private search(
    { field: { declaredBy, name }, slug }: SlugRequest,
    pattern: string,
    values: ReadonlyArray<readonly [string, unknown]>,
  ): Promise<string[]> {
    const { manager } = this;
    const query = manager.createQueryBuilder<{ slug: string }>().select(`e.${name} AS slug`).from(declaredBy, 'e');
    query.where(`e.${name} = :slug OR e.${name} LIKE :pattern`).setParameters({ slug, pattern });
    values.forEach(([property, value], at) => {
      if (value === null) {
        query.andWhere(`e.${property} IS NULL`);
      } else {
        query.andWhere(`e.${property} = :scope${at}`).setParameter(`scope${at}`, value);
      }
    });
    // A row that a filter hides still holds its slug.
    const unfiltered = async ([filter, ...rest]: readonly string[]): Promise<string[]> =>
      filter === undefined
        ? (await query.getQuery().getResult()).map((row) => row.slug)
        : manager.filters.without(filter, () => unfiltered(rest));
    return unfiltered(manager.filters.enabledNames);
  }
}
