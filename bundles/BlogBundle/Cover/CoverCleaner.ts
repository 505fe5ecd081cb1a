import { AsEntityListener } from 'partita/doctrine-bundle';
import type { LifecycleEventArgs } from 'partita/orm';
import { Post } from '../Entity/Post.ts';
import type { CoverStorage } from './CoverStorage.ts';

/** Deletes the file of a cover once its post has let go of it for good. */
export class CoverCleaner {
  constructor(private readonly covers: CoverStorage) {}

  @AsEntityListener({ entity: Post, event: 'postUpdate' })
  async postUpdate(post: Post, { entityManager }: LifecycleEventArgs): Promise<void> {
    const [former] = entityManager.unitOfWork.getEntityChangeSet(post).cover ?? [];
    if (typeof former === 'string') {
      await entityManager.connection.afterCommit(() => this.covers.remove(former));
    }
  }

  @AsEntityListener({ entity: Post, event: 'postRemove' })
  async postRemove({ cover }: Post, { entityManager }: LifecycleEventArgs): Promise<void> {
    await entityManager.connection.afterCommit(() => this.covers.remove(cover));
  }
}
