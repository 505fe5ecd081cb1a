import { type EntityState, stateOf } from '../../entities/EntityState.ts';
import type { Slot } from '../../model/EntityModel.ts';
import { describeEntity } from '../../model/identifiers.ts';
import { tableKey } from '../../model/tablesOf.ts';
import { OrmError } from '../../OrmError.ts';
import type { CollectionChange, EntityChange, FlushPlan } from '../../unit-of-work/FlushPlan.ts';
import type { CachedModels } from '../model/CachedModels.ts';
import type { CachedRelation } from '../model/CachedRelation.ts';
import type { Stamp } from '../store/Stamp.ts';
import type { Effects } from './Effects.ts';
import type { Invalidation } from './Invalidation.ts';

export function readOnlyError(subject: string, mapped: string): OrmError {
  return new OrmError(
    'read_only_cache',
    `${subject} cannot be updated, because ${mapped} is cached as READ_ONLY, which is the default. ` +
      "To allow it, map it with @Cache({ usage: 'READ_WRITE' }).",
  );
}

export function assertNoReadOnlyChange({ updates, collections }: FlushPlan): void {
  for (const { state, slots } of updates) {
    if (slots.length > 0 && state.model.metadata.cache?.usage === 'READ_ONLY') {
      throw readOnlyError(describeEntity(state.model, state.id), state.model.root.name);
    }
  }
  for (const { state, relation } of collections) {
    if (state.status !== 'new' && relation.metadata.cache?.usage === 'READ_ONLY') {
      const subject = `The collection "${relation.name}" of ${describeEntity(state.model, state.id)}`;
      throw readOnlyError(subject, `${state.model.name}.${relation.name}`);
    }
  }
}

/** The stamp of the list that a written row joins, if any. The list that it leaves notices that when it is read. */
function joinedList(parent: CachedRelation, { snapshot }: EntityState, written: readonly Slot[]): Stamp | undefined {
  // Two properties may share a column.
  const sources = parent.columns.map((name) => written.filter(({ column }) => column === name));
  if (sources.some((slots) => slots.length === 0)) {
    return sources.some((slots) => slots.length > 0) ? parent.lists : undefined;
  }
  const owner = sources.map((slots) => slots.map(({ index }) => snapshot[index]).findLast((value) => value !== null));
  return owner.includes(undefined) ? undefined : parent.stampOf(owner);
}

/** Notes what a plan has changed, once it is written and every row has its id. */
export class FlushTracker {
  constructor(
    private readonly models: CachedModels,
    private readonly effects: Effects,
    /** Called only when there is something to note. */
    private readonly invalidation: () => Invalidation,
  ) {}

  note({ insertions, updates, deletions, collections }: FlushPlan): void {
    insertions.forEach((change) => this.noteWrite(change, true));
    updates.filter(({ slots }) => slots.length > 0).forEach((change) => this.noteWrite(change, false));
    deletions.forEach((state) => this.noteDeletion(state));
    collections.forEach((change) => this.noteJoinRows(change));
  }

  private noteWrite({ state, slots }: EntityChange, isNew: boolean): void {
    const { entities, parents } = this.effects.of(state.model);
    if (entities.length === 0) {
      return;
    }
    const invalidation = this.invalidation();
    for (const entity of entities) {
      invalidation.add(entity.table);
      // That a row is missing is never cached.
      if (!isNew) {
        invalidation.add(entity.stampOf(state.id!));
      }
      if (isNew || entity.usage === 'NONSTRICT_READ_WRITE') {
        invalidation.addWritten(entity, state.id!);
      }
    }
    this.add(parents.flatMap((parent) => joinedList(parent, state, slots) ?? []));
  }

  private noteDeletion({ model, id }: EntityState): void {
    const { entities, owned, onDelete } = this.effects.of(model);
    this.add(entities.flatMap((entity) => [entity.table, entity.stampOf(id!)]));
    this.add(owned.map((relation) => relation.stampOf(id!)));
    this.add(onDelete);
  }

  private noteJoinRows({ state, relation, added, removed, wasCleared }: CollectionChange): void {
    const joinTable = relation.metadata.joinTable!;
    this.add(
      [state.model, relation.target].flatMap((side) => this.effects.of(side).entities.map(({ table }) => table)),
    );
    for (const side of this.models.relations.filter(({ table }) => table === tableKey(joinTable))) {
      if (side.columns.join() === joinTable.joinColumns.map(({ name }) => name).join()) {
        this.add([side.stampOf(state.id!)]);
      } else if (wasCleared) {
        this.add([side.lists]);
      } else {
        const ids = [...added, ...removed].map((item) => stateOf(item)?.id).filter((id) => id !== undefined);
        this.add(ids.map((id) => side.stampOf(id)));
      }
    }
  }

  private add(stamps: readonly Stamp[]): void {
    if (stamps.length > 0) {
      const invalidation = this.invalidation();
      stamps.forEach((stamp) => invalidation.add(stamp));
    }
  }
}
