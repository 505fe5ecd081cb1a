import type { EntityModel } from '../../model/EntityModel.ts';
import { tableKey } from '../../model/tablesOf.ts';
import type { CachedEntity } from '../model/CachedEntity.ts';
import type { CachedModels } from '../model/CachedModels.ts';
import type { CachedRelation } from '../model/CachedRelation.ts';
import type { Stamp } from '../store/Stamp.ts';

/** What is cached of one hierarchy's table, or changes with it. */
export interface TableEffects {
  /** Several when more than one entity maps the table. */
  readonly entities: readonly CachedEntity[];
  /** The relations whose foreign key it holds. */
  readonly parents: readonly CachedRelation[];
  /** The many-to-many relations that its rows have. */
  readonly owned: readonly CachedRelation[];
  /** What ends when rows change, and it is not known which. */
  readonly onBulkUpdate: readonly Stamp[];
  /** What ends elsewhere when any row is deleted: the work of foreign keys, and of join tables that lose rows. */
  readonly onDelete: readonly Stamp[];
  /** What ends when rows are deleted, and it is not known which. */
  readonly onBulkDelete: readonly Stamp[];
}

function tableOf(model: EntityModel): string {
  return tableKey(model.root.metadata.table);
}

/** Works out from the mappings how far a write reaches, through entities that are not cached too. */
export class Effects {
  private readonly known = new Map<EntityModel, TableEffects>();

  constructor(
    private readonly all: readonly EntityModel[],
    private readonly cached: CachedModels,
  ) {}

  of({ root }: EntityModel): TableEffects {
    let effects = this.known.get(root);
    if (effects === undefined) {
      const table = tableOf(root);
      const onDelete = this.afterDeleting(table, new Set());
      effects = {
        entities: this.entitiesOn(table),
        parents: this.cached.relations.filter((each) => each.foreignKey.length > 0 && each.table === table),
        owned: this.joinedFrom(table),
        onBulkUpdate: this.anyRowOf(table),
        onDelete,
        onBulkDelete: [...this.anyDeletedRowOf(table), ...onDelete],
      };
      this.known.set(root, effects);
    }
    return effects;
  }

  private entitiesOn(table: string): CachedEntity[] {
    return this.cached.entities.filter(({ root }) => tableOf(root) === table);
  }

  private joinedFrom(table: string): CachedRelation[] {
    return this.cached.relations.filter(({ foreignKey, owner }) => foreignKey.length === 0 && tableOf(owner) === table);
  }

  private anyRowOf(table: string): Stamp[] {
    return this.entitiesOn(table).flatMap((entity) => [entity.table, entity.rows]);
  }

  private anyDeletedRowOf(table: string): Stamp[] {
    return [...this.anyRowOf(table), ...this.joinedFrom(table).map(({ lists }) => lists)];
  }

  private afterDeleting(table: string, visited: Set<string>): Stamp[] {
    visited.add(table);
    const stamps: Stamp[] = [];
    for (const model of this.all) {
      const other = tableOf(model);
      for (const relation of model.relations.values()) {
        if (relation.kind === 'polymorphic' || tableOf(relation.target) !== table) {
          continue;
        }
        const { joinColumns, joinTable } = relation.metadata;
        const action = joinColumns.find(({ onDelete }) => onDelete !== undefined)?.onDelete;
        if (relation.kind === 'collection' && joinTable !== undefined) {
          const lists = this.cached.relation(relation)?.lists;
          stamps.push(...this.entitiesOn(other).map((entity) => entity.table), ...(lists ? [lists] : []));
        } else if (action === 'SET NULL' || action === 'SET DEFAULT') {
          stamps.push(...this.anyRowOf(other));
        } else if (action === 'CASCADE') {
          stamps.push(
            ...this.anyDeletedRowOf(other),
            ...(visited.has(other) ? [] : this.afterDeleting(other, visited)),
          );
        }
      }
    }
    return [...new Set(stamps)];
  }
}
