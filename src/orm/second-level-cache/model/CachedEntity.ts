import type { CacheMetadata } from '../../../mapping/index.ts';
import type { Platform } from '../../connection/Platform.ts';
import { Selection } from '../../loading/Selection.ts';
import type { EntityModel, Id } from '../../model/EntityModel.ts';
import { tableKey } from '../../model/tablesOf.ts';
import { digest, exactKey, looseKey } from '../store/keys.ts';
import type { Address, Region } from '../store/Region.ts';
import { EVERYTHING, lastingStamp, type Stamp } from '../store/Stamp.ts';

export type Usage = CacheMetadata['usage'];

export function lockLifetimeOf(usage: Usage, region: Region): number {
  return usage === 'NONSTRICT_READ_WRITE' ? 0 : region.settings.lockLifetime;
}

/** The stamp of one member of a group. It outlives the entries that are stored soon after it is made. */
export function memberStamp(group: Stamp, id: Id, region: Region): Stamp {
  const { key, lockLifetime } = group;
  return { key: `${key}:${looseKey(id)}`, lifetime: region.settings.lifetime * 2, lockLifetime, group };
}

/**
 * A hierarchy whose rows are cached. Stamps are named after the table, and entries after the columns too. So two releases
 * that run side by side end each other's entries, and do not read them.
 */
export class CachedEntity {
  readonly usage: Usage;
  readonly selection: Selection;
  /** Ended by any write to the hierarchy or to a join table of it. */
  readonly table: Stamp;
  /** Ended by a write that does not tell which rows it changes. */
  readonly rows: Stamp;
  /** Those that all its entries have. */
  readonly sharedStamps: readonly Stamp[];
  readonly signature: string;

  constructor(
    readonly root: EntityModel,
    readonly region: Region,
    platform: Platform,
    database: string,
  ) {
    this.usage = root.metadata.cache!.usage;
    this.selection = Selection.of(root, platform);
    const [name, lockLifetime] = [tableKey(root.metadata.table), lockLifetimeOf(this.usage, region)];
    this.table = { ...lastingStamp(`table:${name}`, lockLifetime), isTable: true };
    this.rows = lastingStamp(`rows:${name}`, lockLifetime);
    this.sharedStamps = [EVERYTHING, region.stamp, this.rows];
    const types = root.family.flatMap(({ fields }) => [...fields.values()].map(({ metadata }) => metadata.type));
    this.signature = digest([database, region.name, this.selection.from, this.selection.columns, types]);
  }

  stampOf(id: Id): Stamp {
    return memberStamp(this.rows, id, this.region);
  }

  addressOf(id: Id, variant: string): Address {
    return {
      key: `entity:${this.signature}${variant}:${exactKey(id)}`,
      stamps: [...this.sharedStamps, this.stampOf(id)],
    };
  }
}
