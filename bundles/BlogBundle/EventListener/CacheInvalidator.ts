import { AsEntityListener } from 'partita/doctrine-bundle';
import type { HttpCache } from 'partita/http-cache';
import type { LifecycleEventArgs } from 'partita/orm';
import { Category } from '../Entity/Category.ts';
import { Post } from '../Entity/Post.ts';
import { Tag } from '../Entity/Tag.ts';

/** Drops the responses that are tagged `blog`, once a change is committed and before its writer gets an answer. */
@AsEntityListener({ entity: Post })
@AsEntityListener({ entity: Category })
@AsEntityListener({ entity: Tag })
@AsEntityListener({ entity: 'BlogBundle\\Model\\AuthorInterface', event: 'postUpdate' })
export class CacheInvalidator {
  constructor(private readonly cache: HttpCache) {}

  postPersist(_entity: object, event: LifecycleEventArgs): Promise<void> {
    return this.invalidate(event);
  }

  postUpdate(_entity: object, event: LifecycleEventArgs): Promise<void> {
    return this.invalidate(event);
  }

  postRemove(_entity: object, event: LifecycleEventArgs): Promise<void> {
    return this.invalidate(event);
  }

  private async invalidate({ entityManager }: LifecycleEventArgs): Promise<void> {
    await entityManager.connection.afterCommit(() => this.cache.invalidateTags('blog'));
  }
}
