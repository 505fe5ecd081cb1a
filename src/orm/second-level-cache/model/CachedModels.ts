import { IN_MEMORY } from '../../connection/ConnectionOptions.ts';
import type { EntityModel, RemoteModel } from '../../model/EntityModel.ts';
import type { OrmContext } from '../../OrmContext.ts';
import { digest } from '../store/keys.ts';
import type { Regions } from '../store/Regions.ts';
import { randomToken } from '../store/StampStore.ts';
import { CachedEntity } from './CachedEntity.ts';
import { CachedRelation } from './CachedRelation.ts';

/** What the mappings of one manager ask to have cached. */
export class CachedModels {
  readonly entities: CachedEntity[] = [];
  readonly relations: CachedRelation[] = [];
  /** Part of the key of every entry, so that two databases can share a pool. */
  readonly database: string;
  private readonly byRoot = new Map<EntityModel, CachedEntity>();
  private readonly byRelation = new Map<RemoteModel, CachedRelation>();

  constructor({ models, connection: { platform, settings } }: OrmContext, regions: Regions) {
    const { host, port, unix_socket: socket, dbname, user, path } = settings;
    this.database =
      path === IN_MEMORY ? randomToken() : digest([platform.name, host, port, socket, dbname, user, path]);
    for (const model of models.all) {
      const { cache } = model.metadata;
      if (cache !== undefined && model.root === model) {
        this.entities.push(new CachedEntity(model, regions.get(cache.region), platform, this.database));
        this.byRoot.set(model, this.entities.at(-1)!);
      }
    }
    // The classes of a hierarchy each have a model of an inherited relation.
    const declared = new Map<string, CachedRelation>();
    for (const model of models.all) {
      for (const relation of [...model.collections, ...model.inverses]) {
        const { cache, declaredBy, name } = relation.metadata;
        if (cache !== undefined) {
          const cached =
            declared.get(`${declaredBy}.${name}`) ??
            new CachedRelation(model, relation, this.entity(relation.target)!, regions.get(cache.region), platform);
          declared.set(`${declaredBy}.${name}`, cached);
          this.byRelation.set(relation, cached);
        }
      }
    }
    this.relations.push(...declared.values());
  }

  entity(model: EntityModel): CachedEntity | undefined {
    return this.byRoot.get(model.root);
  }

  relation(relation: RemoteModel): CachedRelation | undefined {
    return this.byRelation.get(relation);
  }
}
