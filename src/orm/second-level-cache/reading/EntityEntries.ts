import type { Row } from '../../drivers/Driver.ts';
import { Select } from '../../loading/Select.ts';
import type { Id } from '../../model/EntityModel.ts';
import type { OrmContext } from '../../OrmContext.ts';
import type { CachedEntity } from '../model/CachedEntity.ts';
import type { Stamp, Versions } from '../store/Stamp.ts';
import type { StampStore } from '../store/StampStore.ts';
import type { View } from './View.ts';

/** So few that one statement reads them, and with that in one view. */
const IDS_PER_FETCH = 512;

/** Reads and stores the rows of cached entities. */
export class EntityEntries {
  constructor(
    private readonly context: OrmContext,
    private readonly stamps: StampStore,
  ) {}

  /** For each id, its row if that is cached. */
  find(entity: CachedEntity, ids: readonly Id[], { variant }: View): Promise<Array<Row | undefined>> {
    return entity.region.find<Row>(ids.map((id) => entity.addressOf(id, variant)));
  }

  /** The rows that there are, from the cache or else from the database, in any order. */
  async load(entity: CachedEntity, ids: readonly Id[], view: View): Promise<Row[]> {
    const found = await this.find(entity, ids, view);
    const rows = found.filter((row) => row !== undefined);
    entity.region.count('hit', rows.length);
    if (rows.length === ids.length) {
      return rows;
    }
    const missing = ids.filter((_, index) => found[index] === undefined);
    entity.region.count('miss', missing.length);
    return rows.concat(await this.fetch(entity, missing, view));
  }

  /** Reads rows from the database, and stores them. */
  async fetch(entity: CachedEntity, ids: readonly Id[], view: View): Promise<Row[]> {
    const results: Row[][] = [];
    for (const chunk of inChunks(ids)) {
      const before = await this.prepare(entity);
      const mayKeep = view.stillHolds;
      const rows = await this.select(entity, chunk, view);
      await this.keep(entity, mayKeep ? rows : [], view, before);
      results.push(rows);
    }
    return results.flat();
  }

  async select(entity: CachedEntity, ids: readonly Id[], { filters }: View): Promise<Row[]> {
    return new Select(this.context, entity.root, filters).whereIds(ids).rows();
  }

  /** The versions that `keep` needs from before the rows are read, and those of `others`. */
  prepare(entity: CachedEntity, others: readonly Stamp[] = []): Promise<Versions> {
    return this.stamps.reserve([...entity.sharedStamps, entity.table, ...others]);
  }

  /**
   * Which rows a statement gives is known only afterwards, so their versions are younger than they are. They fit if no
   * write to the table has ended in between, which a writer makes known before it ends the version of any row.
   */
  async keep(entity: CachedEntity, rows: readonly Row[], { variant }: View, before: Versions): Promise<void> {
    const { key } = entity.table;
    if (rows.length === 0 || !before.has(key)) {
      return;
    }
    const ids = rows.map((row) => entity.selection.reader.readId(row)!);
    const own = await this.stamps.reserve(ids.map((id) => entity.stampOf(id)));
    if ((await this.stamps.read([key])).get(key) === before.get(key)) {
      const values = rows.map((row, index) => [entity.addressOf(ids[index]!, variant), row] as const);
      await entity.region.save(values, new Map([...own, ...before]));
    }
  }
}

export function* inChunks(ids: readonly Id[]): Generator<Id[]> {
  for (let start = 0; start < ids.length; start += IDS_PER_FETCH) {
    yield ids.slice(start, start + IDS_PER_FETCH);
  }
}
