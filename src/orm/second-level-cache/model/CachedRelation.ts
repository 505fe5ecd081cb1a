import type { Platform } from '../../connection/Platform.ts';
import type { Row } from '../../drivers/Driver.ts';
import { Selection, sourceOf } from '../../loading/Selection.ts';
import type { EntityModel, Id, RemoteModel, Slot } from '../../model/EntityModel.ts';
import { tableKey } from '../../model/tablesOf.ts';
import type { View } from '../reading/View.ts';
import { digest, exactKey } from '../store/keys.ts';
import type { Address, Region } from '../store/Region.ts';
import { EVERYTHING, lastingStamp, type Stamp } from '../store/Stamp.ts';
import { type CachedEntity, lockLifetimeOf, memberStamp } from './CachedEntity.ts';

/** A collection or an inverse one-to-one, of which the ids are cached. */
export class CachedRelation {
  /** The join table, or else the table of the target's root. */
  readonly table: string;
  /** The columns there that hold the owner's id. */
  readonly columns: readonly string[];
  /** The same as slots of the target. A many-to-many has none. */
  readonly foreignKey: readonly Slot[];
  /** Ended by a write that does not tell whose lists it changes. */
  readonly lists: Stamp;
  private readonly signature: string;
  /** The rows of a relation have the columns of its target, and those of an entry the columns of the target's root. */
  private readonly fromRoot: readonly number[];
  private readonly fromTarget: readonly number[];
  private readonly decisive: readonly number[];

  constructor(
    readonly owner: EntityModel,
    readonly relation: RemoteModel,
    readonly target: CachedEntity,
    readonly region: Region,
    platform: Platform,
  ) {
    const { joinTable, mappedBy, orderBy, cache } = relation.metadata;
    const { slots, metadata } = relation.target;
    this.foreignKey = joinTable ? [] : slots.filter(({ property }) => property === mappedBy);
    this.table = tableKey(joinTable ?? target.root.metadata.table);
    this.columns = joinTable?.joinColumns.map(({ name }) => name) ?? this.foreignKey.map(({ column }) => column);
    this.lists = lastingStamp(`lists:${this.table}(${this.columns.join()})`, lockLifetimeOf(cache!.usage, region));
    this.signature = digest([target.signature, region.name, this.lists.key, metadata.name, orderBy]);

    const [own, roots] = [Selection.of(relation.target, platform).sources, target.selection.sources];
    this.fromRoot = own.map((source) => roots.indexOf(source));
    this.fromTarget = roots.map((source) => own.indexOf(source));
    this.decisive = [
      ...this.foreignKey,
      ...slots.filter(({ property }) => Object.hasOwn(orderBy, property)),
      ...(metadata.discriminator ? [{ holder: metadata.root, column: metadata.discriminator.column.name }] : []),
    ].map(({ holder, column }) => roots.indexOf(sourceOf(holder, column)));
  }

  stampOf(owner: Id): Stamp {
    return memberStamp(this.lists, owner, this.region);
  }

  /** Under a filter, any write to a target may bring it into the list. */
  addressOf(owner: Id, { variant, isFiltered }: View): Address {
    const { region, target, lists } = this;
    return {
      key: `list:${this.signature}${variant}:${exactKey(owner)}`,
      stamps: [EVERYTHING, region.stamp, isFiltered ? target.table : target.rows, lists, this.stampOf(owner)],
    };
  }

  /**
   * Sums up the values that give members their place in a list. A writer cannot know which list a row leaves, since
   * another may have moved it after it was loaded. So the reader checks this against the rows as they are now.
   */
  checksumOf(members: readonly Row[]): string {
    return this.decisive.length === 0 ? '' : digest(members.map((row) => this.decisive.map((index) => row[index])));
  }

  toRelatedRow(member: Row, owner: Id): Row {
    return [...this.fromRoot.map((index) => member[index]), ...owner];
  }

  toMember(related: Row): Row {
    return this.fromTarget.map((index) => (index === -1 ? null : related[index]));
  }

  ownerOf(related: Row): Id {
    return this.owner.idSlots.map(({ converter, index }) => converter.normalize(related[this.fromRoot.length + index]));
  }
}
