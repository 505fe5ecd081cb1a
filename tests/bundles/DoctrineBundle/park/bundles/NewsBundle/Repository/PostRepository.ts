import { Repository } from 'partita/orm';
import type { Post } from '../Entity/Post.ts';

export class PostRepository extends Repository<Post> {
  writtenBy(name: string): Promise<Post[]> {
    return this.createQueryBuilder('p')
      .join('p.author', 'a')
      .where('a.name = :name')
      .setParameter('name', name)
      .getQuery()
      .getResult();
  }
}
