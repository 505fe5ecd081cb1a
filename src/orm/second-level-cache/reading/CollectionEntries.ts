import type { MaybePromise } from '../../../support/index.ts';
import type { Row } from '../../drivers/Driver.ts';
import type { Id } from '../../model/EntityModel.ts';
import { keyOf } from '../../model/identifiers.ts';
import type { CachedRelation } from '../model/CachedRelation.ts';
import { type EntityEntries, inChunks } from './EntityEntries.ts';
import type { View } from './View.ts';

type List = readonly [ids: readonly Id[], checksum: string];
type Fetch = (ids: readonly Id[]) => MaybePromise<Row[]>;

/** Reads and stores the members of cached relations: their ids here, and their rows as entities. */
export class CollectionEntries {
  constructor(private readonly entities: EntityEntries) {}

  /** The rows of the targets, each with its owner's id, as `fetch` would give them. */
  async load(relation: CachedRelation, owners: readonly Id[], view: View, fetch: Fetch): Promise<Row[]> {
    const lists = await this.find(relation, owners, view, (ids) => this.entities.load(relation.target, ids, view));
    const missing = owners.filter((_, index) => lists[index] === undefined);
    relation.region.count('hit', owners.length - missing.length);
    relation.region.count('miss', missing.length);
    const results = lists.map((members = [], index) =>
      members.map((row) => relation.toRelatedRow(row, owners[index]!)),
    );
    for (const chunk of inChunks(missing)) {
      results.push(await this.fetch(relation, chunk, view, fetch));
    }
    return results.flat();
  }

  /** Whether `load` would use the cached list. It counts nothing and stores nothing. */
  async contains(relation: CachedRelation, owner: Id, view: View): Promise<boolean> {
    const [members] = await this.find(relation, [owner], view, async (ids) => {
      const found = await this.entities.find(relation.target, ids, view);
      const results = [found.filter((row) => row !== undefined)];
      for (const chunk of inChunks(ids.filter((_, index) => found[index] === undefined))) {
        results.push(await this.entities.select(relation.target, chunk, view));
      }
      return results.flat();
    });
    return members !== undefined;
  }

  /** For each owner, the rows of its members if its list is cached and fits them. */
  private async find(
    relation: CachedRelation,
    owners: readonly Id[],
    view: View,
    loadMembers: Fetch,
  ): Promise<Array<Row[] | undefined>> {
    const lists = await relation.region.find<List>(owners.map((owner) => relation.addressOf(owner, view)));
    const ids = new Map(lists.flatMap((list) => list?.[0] ?? []).map((id) => [keyOf(id), id]));
    const { reader } = relation.target.selection;
    const loaded = ids.size === 0 ? [] : await loadMembers([...ids.values()]);
    const rows = new Map(loaded.map((row) => [keyOf(reader.readId(row)!), row]));
    return lists.map((list) => {
      const members = list?.[0].map((id) => rows.get(keyOf(id)));
      const isWhole = members?.every((row) => row !== undefined);
      return isWhole && relation.checksumOf(members as Row[]) === list![1] ? (members as Row[]) : undefined;
    });
  }

  private async fetch(relation: CachedRelation, owners: readonly Id[], view: View, fetch: Fetch): Promise<Row[]> {
    const { target, region } = relation;
    const addresses = owners.map((owner) => relation.addressOf(owner, view));
    const before = await this.entities.prepare(
      target,
      addresses.flatMap(({ stamps }) => stamps),
    );
    const mayKeep = view.stillHolds;
    const rows = await fetch(owners);
    if (mayKeep) {
      const byOwner = Map.groupBy(rows, (row) => keyOf(relation.ownerOf(row)));
      const distinct = new Map<unknown, Row>();
      const lists = owners.map((owner, index) => {
        const members = (byOwner.get(keyOf(owner)) ?? []).map((row) => relation.toMember(row));
        const ids = members.map((row) => target.selection.reader.readId(row)!);
        members.forEach((row, position) => distinct.set(keyOf(ids[position]!), row));
        return [addresses[index]!, [ids, relation.checksumOf(members)] satisfies List] as const;
      });
      await Promise.all([region.save(lists, before), this.entities.keep(target, [...distinct.values()], view, before)]);
    }
    return rows;
  }
}
