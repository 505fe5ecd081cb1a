import type { FieldMetadata } from 'partita/mapping';
import type { EntityManager } from 'partita/orm';
import type { SlugSettings } from '../decorators.ts';
import { cutSlug } from './slugify.ts';

type Entity = Record<string, unknown>;

/** The room that a separator and a number may take from the end of a long slug. */
const SUFFIX_LENGTH = 8;

/** The slugs that are in the database or that one flush has given out. */
export class TakenSlugs {
  private readonly taken = new Set<string>();
  private readonly searched = new Set<string>();
  private readonly numbers = new Map<unknown, number>();

  constructor(
    private readonly manager: EntityManager,
    private readonly inserted: ReadonlySet<unknown>,
  ) {}

  /** `slug`, or the first free one of `slug-1`, `slug-2` and so on. `stored` is the entity's own, which it may keep. */
  async claim(
    entity: Entity,
    field: FieldMetadata,
    { scope, separator, unique, reserved }: Required<SlugSettings>,
    slug: string,
    stored: unknown,
  ): Promise<string> {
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
    if (!this.searched.has(group + start) && !values.some(([, value]) => this.inserted.has(value))) {
      this.searched.add(group + start);
      (await this.search(field, start, values)).forEach((found) => this.taken.add(group + found.toLowerCase()));
    }
    for (let number = 1; free !== stored && this.taken.has(group + free); number++) {
      free = numbered(number);
    }
    this.taken.add(group + free);
    return free;
  }

  private keyOf(value: unknown): unknown {
    const isEntity = typeof value === 'object' && value !== null && this.manager.metadata.ofInstance(value);
    if (isEntity && !this.numbers.has(value)) {
      this.numbers.set(value, this.numbers.size);
    }
    return isEntity ? this.numbers.get(value) : String(value);
  }

  private search(
    { declaredBy, name }: FieldMetadata,
    start: string,
    values: ReadonlyArray<readonly [string, unknown]>,
  ): Promise<string[]> {
    const { manager } = this;
    const query = manager.createQueryBuilder<{ slug: string }>().select(`e.${name} AS slug`).from(declaredBy, 'e');
    query.where(`e.${name} LIKE :start`).setParameter('start', `${start}%`);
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
